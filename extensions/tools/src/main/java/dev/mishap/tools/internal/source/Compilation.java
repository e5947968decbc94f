package dev.mishap.tools.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.sun.source.tree.Tree.Kind;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import dev.mishap.tools.internal.io.Folders;
import dev.mishap.tools.internal.io.ToolException;
import java.io.IOException;
import java.io.Writer;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.tools.Diagnostic;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;

/**
 * Sources as the JDK's compiler understands them. It goes on past what it cannot resolve, so the
 * application's dependencies may be missing. It writes nothing and runs no annotation processor.
 */
public final class Compilation {
  /** One of the compiler's errors. The code says which kind it is, in any locale. */
  public record CompileError(Path file, long line, String code, String message) {}

  private static final int JDK = Runtime.version().feature();
  private static final String OPTIONS =
      "-proc:none -parameters -Xmaxerrs 9999999 --should-stop=ifError=FLOW --enable-preview";

  private final Map<Path, String> unreadable = new TreeMap<>();

  private final List<SyntaxNode> units = new ArrayList<>();
  private final List<CompileError> errors = new ArrayList<>();
  private final Map<URI, SourceFile> files = new LinkedHashMap<>();
  private final Trees trees;
  private final Elements elements;
  private final List<Path> classPath;
  private final JavacTask task;
  private final Map<Element, SyntaxNode> declarations = new LinkedHashMap<>();
  private final Map<Element, List<SyntaxNode>> calls = new HashMap<>();

  private Compilation(Collection<SourceFile> sources, List<Path> classPath) {
    this.classPath = classPath;
    sources.forEach(source -> files.put(source.path().toUri(), source));
    List<String> options = new ArrayList<>(List.of((OPTIONS + " -source " + JDK).split(" ", -1)));
    options.addAll(List.of("-sourcepath", "", "-classpath", ClassPath.withMishap(classPath)));
    var inputs = sources.stream().map(SourceFile::forCompiler).toList();
    var compiler = ToolProvider.getSystemJavaCompiler();
    task =
        (JavacTask) compiler.getTask(Writer.nullWriter(), null, this::note, options, null, inputs);
    trees = Trees.instance(task);
    elements = task.getElements();
    run(task::parse).forEach(unit -> units.add(new SyntaxNode(new TreePath(unit), this)));
  }

  /** Returns why each file that could not be read or parsed was left out. */
  public Map<Path, String> unreadable() {
    return unreadable;
  }

  public List<SyntaxNode> units() {
    return units;
  }

  public List<CompileError> errors() {
    return errors;
  }

  Map<URI, SourceFile> files() {
    return files;
  }

  Trees trees() {
    return trees;
  }

  public Elements elements() {
    return elements;
  }

  /**
   * Reads the Java files below some folders. It leaves out module-info.java, so that the modules
   * which that requires need not be present.
   */
  public static Compilation read(
      List<Path> roots, @Nullable Charset encoding, List<Path> classPath) {
    // The compiler refuses to start without a file.
    Map<Path, SourceFile> sources = new TreeMap<>();
    sources.put(Path.of("-.java"), new SourceFile(Path.of("-.java"), UTF_8, ""));
    Map<Path, String> unreadable = new TreeMap<>();
    for (Path file : Folders.find(roots, name -> name.matches("(?!module-info\\.).*\\.java"))) {
      try {
        sources.put(file, SourceFile.read(file, encoding));
      } catch (IOException e) {
        unreadable.put(file, file + ": cannot be parsed: " + ToolException.why(e));
      }
    }
    Compilation all = new Compilation(sources.values(), classPath);
    Map<Path, String> placeholders = new TreeMap<>();
    for (CompileError e : all.errors) {
      String form = "%s: cannot be parsed: (line %d) %s, says the compiler of JDK %d";
      unreadable.putIfAbsent(e.file, form.formatted(e.file, e.line, e.message, JDK));
      placeholders.put(e.file, requireNonNull(sources.get(e.file)).placeholder());
    }
    all = placeholders.isEmpty() ? all.analyze() : all.with(placeholders);
    all.unreadable.putAll(unreadable);
    return all;
  }

  /** Compiles again, with these texts in place of their files or beside the others. */
  public Compilation with(Map<Path, String> texts) {
    Map<URI, SourceFile> next = new LinkedHashMap<>(files);
    texts.forEach((path, text) -> next.put(path.toUri(), new SourceFile(path, UTF_8, text)));
    return new Compilation(next.values(), classPath).analyze();
  }

  private void note(Diagnostic<? extends JavaFileObject> found) {
    SourceFile file = found.getSource() == null ? null : files.get(found.getSource().toUri());
    if (file != null && found.getKind() == Diagnostic.Kind.ERROR) {
      String message = found.getMessage(Locale.ROOT).replaceAll("\\s+", " ");
      errors.add(new CompileError(file.path(), found.getLineNumber(), found.getCode(), message));
    }
  }

  private Compilation analyze() {
    run(task::analyze);
    for (SyntaxNode node : find(n -> n.isType() || n.is(Kind.METHOD, Kind.VARIABLE))) {
      declarations.putIfAbsent(node.element(), node);
    }
    for (SyntaxNode call : find(n -> n.is(Kind.METHOD_INVOCATION, Kind.MEMBER_REFERENCE))) {
      calls.computeIfAbsent(call.element(), e -> new ArrayList<>()).add(call);
    }
    calls.remove(null);
    declarations.remove(null);
    return this;
  }

  private static <T> T run(Callable<T> phase) {
    try {
      return phase.call();
    } catch (Exception e) {
      String advice = "; try a newer JDK, a larger -Xss, or --class-path with the dependencies";
      throw ToolException.input(
          "The compiler failed: " + requireNonNullElse(e.getCause(), e) + advice);
    }
  }

  public boolean mention(String regex) {
    Pattern pattern = Pattern.compile(regex);
    return files.values().stream().anyMatch(file -> pattern.matcher(file.text()).find());
  }

  public List<SyntaxNode> find(Predicate<SyntaxNode> wanted) {
    return units.stream().flatMap(unit -> unit.all().stream().filter(wanted)).toList();
  }

  /** Returns the calls of a method, and the references to it. */
  public List<SyntaxNode> calls(SyntaxNode method) {
    return calls.getOrDefault(method.element(), List.of());
  }

  /** Returns every type that the sources declare, local and anonymous ones included. */
  public Set<TypeElement> declaredTypes() {
    return ElementFilter.typesIn(declarations.keySet());
  }

  /** Returns null for what is not declared in the sources. */
  public @Nullable SyntaxNode declaration(@Nullable Element element) {
    return declarations.get(element);
  }

  public @Nullable SyntaxNode declaration(String canonicalName) {
    return declarations.get(elements.getTypeElement(canonicalName));
  }
}
