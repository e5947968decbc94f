package dev.mishap.tools.internal.rewrite;

import com.sun.source.tree.Tree;
import dev.mishap.tools.internal.source.Compilation;
import dev.mishap.tools.internal.source.ConstructorSignature;
import dev.mishap.tools.internal.source.SourceFile;
import dev.mishap.tools.internal.source.SyntaxNode;
import dev.mishap.tools.internal.source.TypeHierarchy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.TypeElement;
import org.jspecify.annotations.Nullable;

/** Works out the files' new texts. Only the names of thrown classes, and imports, can change. */
record Rewriter(Compilation sources, StandInExceptions standIns, String component) {
  /**
   * A file's new text.
   *
   * @param thrown how many throws changed
   * @param added how many imports were added
   * @param removed how many imports were removed
   * @param left a line for each throw that was left alone, with the reason
   */
  record Result(
      SourceFile file, String text, int thrown, int added, int removed, List<String> left) {}

  /**
   * Compiles the result, and starts again without each file that gains an error.
   *
   * @param refused why a file must stay as it is; it grows with each round
   */
  List<Result> rewrite(Map<Path, String> refused) {
    var own =
        sources.units().stream().filter(u -> (u.packageName() + ".").startsWith(component + "."));
    List<Result> results = own.map(unit -> rewrite(unit, refused.get(unit.file().path()))).toList();
    Map<Path, String> texts = new HashMap<>();
    results.stream().filter(r -> r.thrown > 0).forEach(r -> texts.put(r.file.path(), r.text));
    // Only new errors count, as missing dependencies cause some both before and after. The edits
    // move lines, so errors are compared by file and kind.
    List<String> old = new ArrayList<>();
    sources.errors().forEach(error -> old.add(error.file() + error.code()));
    int before = refused.size();
    for (var error : texts.isEmpty() ? sources.errors() : sources.with(texts).errors()) {
      if (!old.remove(error.file() + error.code())) {
        // If a file that did not change is broken, any change may be to blame.
        for (Path file : texts.containsKey(error.file()) ? Set.of(error.file()) : texts.keySet()) {
          refused.putIfAbsent(file, error.file() + " would not compile: " + error.message());
        }
      }
    }
    return refused.size() == before ? results : rewrite(refused);
  }

  private Result rewrite(SyntaxNode unit, @Nullable String refused) {
    List<TextEdit> edits = new ArrayList<>();
    List<String> left = new ArrayList<>();
    Set<String> needed = new TreeSet<>();
    Set<String> replaced = new HashSet<>();
    List<Tree> thrown = ThrowSites.in(unit).stream().map(SyntaxNode::tree).toList();
    for (SyntaxNode expression : unit.all()) {
      SyntaxNode name = ThrowSites.createdType(expression);
      boolean isThrown = thrown.contains(expression.tree());
      TypeElement type = name != null ? name.type() : isThrown ? expression.type() : null;
      TypeElement standIn = standIns.of(component).get(type);
      if (isThrown ? isOwn(type) : standIn == null) {
        continue;
      }
      String why = isThrown ? obstacle(expression, name, type) : "it is made, but not thrown here";
      if (why != null || refused != null || name == null || standIn == null) {
        left.add(expression.place() + ": left alone: " + (why != null ? why : refused));
      } else {
        edits.add(new TextEdit(name.start(), name.end(), spell(standIn, unit, needed)));
        replaced.add(String.valueOf(type));
      }
    }
    int count = edits.size();
    ImportEdits imports = new ImportEdits(unit);
    List<TextEdit> removals = imports.removeUnused(replaced, edits);
    needed.forEach(name -> edits.add(imports.add(name, edits.size() == count)));
    edits.addAll(removals);
    String text = TextEdit.apply(unit.file().text(), edits);
    return new Result(unit.file(), text, count, needed.size(), removals.size(), left);
  }

  /** A named class of the sources needs no stand-in. */
  private boolean isOwn(@Nullable TypeElement type) {
    return type != null && sources.declaration(type) != null && !type.getSimpleName().isEmpty();
  }

  private @Nullable String obstacle(
      SyntaxNode thrown, @Nullable SyntaxNode name, @Nullable TypeElement type) {
    String owner = standIns.componentOf(thrown.packageName());
    TypeElement standIn = standIns.of(component).get(type);
    if (!owner.equals(component)) {
      return owner + " has stand-ins of its own; run rewrite for that package";
    } else if (name == null) {
      return "it throws an exception that is made elsewhere";
    } else if (thrown.last().isType()) {
      return "it throws an anonymous class";
    } else if (type == null) {
      return name.tree() + " is not in the JDK, the sources or the --class-path";
    } else if (standIn == null) {
      return type + " has no stand-in";
    } else if (!publicConstructors(standIn).containsAll(publicConstructors(type))) {
      return standIn.getSimpleName() + " lacks one of its parent's public constructors";
    }
    return CheckedThrows.obstacle(thrown, type);
  }

  private List<String> publicConstructors(TypeElement type) {
    var all =
        ConstructorSignature.of(type, "", sources).stream().filter(ConstructorSignature::isPublic);
    return all.map(constructor -> constructor.types() + constructor.thrown()).toList();
  }

  /**
   * Returns the name to write for a stand-in, and notes the import that it needs. The simple name
   * is used only if it can mean nothing else in the file.
   */
  private String spell(TypeElement standIn, SyntaxNode unit, Set<String> needed) {
    String full = standIn.toString();
    String simple = TypeHierarchy.simple(full);
    var used = unit.named(Pattern.quote(simple)).stream().map(SyntaxNode::element);
    var declared =
        sources.declaredTypes().stream().filter(t -> t.getSimpleName().contentEquals(simple));
    boolean taken = Stream.concat(used, declared).anyMatch(meaning -> meaning != standIn);
    if (taken || !List.of(simple, full).contains(unit.imported(simple))) {
      return full;
    }
    boolean imported = unit.imports().contains(full) || unit.imports().contains(component + ".*");
    if (!imported && !unit.packageName().equals(component)) {
      needed.add(full);
    }
    return simple;
  }
}
