package dev.mishap.tools.internal.evaluate;

import dev.mishap.Mishap;
import dev.mishap.tools.internal.source.ClassPath;
import dev.mishap.tools.internal.source.Compilation;
import dev.mishap.tools.internal.source.SyntaxNode;
import dev.mishap.tools.internal.source.TypeHierarchy;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Loads the application's classes, which share only Mishap's core with the tools. Without a class
 * path, it generates an empty class for each type in the sources. That class has the same name and
 * parents, which is all that a rule looks at.
 */
public final class ApplicationClasses extends URLClassLoader {
  private static final String SHARED =
      "org\\.slf4j.*|dev\\.mishap\\.((exception|inspect|concurrent|port|internal)\\..*|[^.]+)";

  private final boolean compiled;
  private final Compilation sources;
  private final boolean mapsExitCodes;
  private final boolean usesSpringWeb;
  private final Map<String, TypeElement> elements = new HashMap<>();
  private final Set<String> interfaces = new HashSet<>();
  private int subclasses;

  public ApplicationClasses(Compilation sources, List<Path> classPath) {
    super(classPath.stream().map(ClassPath::url).toArray(URL[]::new), getPlatformClassLoader());
    this.sources = sources;
    compiled = !classPath.isEmpty();
    mapsExitCodes = sources.mention("ExitCodeExceptionMapper|exitCodeOnExecutionException");
    usesSpringWeb = sources.mention("org\\.springframework\\.web|@ResponseStatus");
    for (TypeElement type : sources.declaredTypes()) {
      List<String> parents = parents(nameOf(type));
      parents.stream().skip(type.getKind().isClass() ? 1 : 0).forEach(interfaces::add);
    }
  }

  /** Whether the user gave a class path, so that the classes are the application's real ones. */
  public boolean compiled() {
    return compiled;
  }

  public Compilation sources() {
    return sources;
  }

  /** Whether the sources may give exit codes through Spring Boot or picocli. */
  public boolean mapsExitCodes() {
    return mapsExitCodes;
  }

  public boolean usesSpringWeb() {
    return usesSpringWeb;
  }

  public String nameOf(TypeElement type) {
    String name = sources.elements().getBinaryName(type).toString();
    elements.put(name, type);
    return name;
  }

  public @Nullable TypeElement element(String name) {
    return elements.computeIfAbsent(
        name, n -> sources.elements().getTypeElement(n.replace('$', '.')));
  }

  /**
   * Returns the names of a type's parents. A parent that the compiler cannot find gets the name by
   * which its subclass's file imports it.
   */
  private List<String> parents(String name) {
    TypeElement type = element(name);
    SyntaxNode at = sources.declaration(type);
    var parents = Stream.ofNullable(type).flatMap(t -> TypeHierarchy.parents(t).stream());
    return parents
        .map(p -> at == null || TypeHierarchy.isResolved(p) ? nameOf(p) : at.imported(p.toString()))
        .toList();
  }

  public List<String> ancestry(String name) {
    List<String> all = new ArrayList<>(List.of(name));
    parents(name).forEach(parent -> all.addAll(ancestry(parent)));
    return all;
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    if (name.matches(SHARED)) {
      return Mishap.class.getClassLoader().loadClass(name);
    }
    return compiled ? super.findClass(name) : define(name, parents(name), Map.of());
  }

  /** Returns the value of a static field or an enum's constant. */
  public @Nullable Object constant(Element field) throws ReflectiveOperationException {
    boolean shared = field.getModifiers().contains(Modifier.STATIC);
    return shared ? ApplicationMembers.read(ownerOf(field), field.toString()) : null;
  }

  public Class<?> ownerOf(Element member) throws ClassNotFoundException {
    return loadClass(nameOf(TypeHierarchy.ownerOf(member)));
  }

  /** Returns a subclass whose methods of these names return these constants. */
  public Class<?> subclassReturning(List<String> parents, Map<String, @Nullable Object> answers) {
    return define(parents.get(0).replace("java.", "") + "$Probe" + subclasses++, parents, answers);
  }

  private Class<?> define(
      String name, List<String> parents, Map<String, @Nullable Object> answers) {
    var internal = new ArrayList<>(parents.stream().map(p -> p.replace('.', '/')).toList());
    boolean isInterface = interfaces.contains(name);
    if (isInterface || parents.isEmpty() || interfaces.contains(parents.get(0))) {
      internal.add(0, isInterface ? "java/lang/Object" : "java/lang/Throwable");
    }
    String[] implemented = internal.stream().skip(1).toArray(String[]::new);
    int access =
        Opcodes.ACC_PUBLIC | (isInterface ? Opcodes.ACC_INTERFACE | Opcodes.ACC_ABSTRACT : 0);
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    writer.visit(Opcodes.V17, access, name.replace('.', '/'), null, internal.get(0), implemented);
    for (String method : answers.keySet()) {
      Object answer = answers.get(method);
      String result =
          answer instanceof Integer ? "I" : answer instanceof Boolean ? "Z" : "Ljava/lang/String;";
      var body = writer.visitMethod(Opcodes.ACC_PUBLIC, method, "()" + result, null, null);
      if (answer == null) {
        body.visitInsn(Opcodes.ACONST_NULL);
      } else {
        body.visitLdcInsn(answer);
      }
      body.visitInsn(Type.getType(result).getOpcode(Opcodes.IRETURN));
      body.visitMaxs(0, 0);
    }
    byte[] bytes = writer.toByteArray();
    return defineClass(name, bytes, 0, bytes.length);
  }
}
