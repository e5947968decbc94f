package dev.mishap.tools;

import com.sun.source.tree.ImportTree;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Adds and removes a file's imports, in its own line ends, touching nothing beside them. */
final class ImportEdits {
  private static final Pattern REST_OF_LINE =
      Pattern.compile("[ \t]*(//[^\r\n\\\\]*)?(\r\n|\r|\n)");

  private final Node unit;
  private final List<Node> imports;
  private final String text;
  private final String lineEnd;

  ImportEdits(Node unit) {
    this.unit = unit;
    imports = unit.unit().getImports().stream().map(unit::child).toList();
    text = unit.file().text();
    Matcher first = Pattern.compile("\r\n|\r|\n").matcher(text);
    lineEnd = first.find() ? first.group() : "\n";
  }

  /** Goes after the last import that sorts before it, so that sorted imports stay sorted. */
  Edit add(String name, boolean first) {
    List<Node> plain = imports.stream().filter(i -> !((ImportTree) i.tree()).isStatic()).toList();
    String line = "import " + name + ";";
    Node before = null;
    for (Node existing : plain) {
      before = nameOf(existing).compareTo(name) < 0 ? existing : before;
    }
    if (before != null) {
      return after(before, line);
    }
    if (!plain.isEmpty()) {
      return new Edit(plain.get(0).start(), plain.get(0).start(), line + lineEnd);
    }
    Node last =
        imports.isEmpty() ? unit.child(unit.unit().getPackage()) : imports.get(imports.size() - 1);
    return after(last, first ? lineEnd + line : line);
  }

  /** Removes the imports of those names that nothing mentions once the edits are made. */
  List<Edit> removeUnused(Set<String> names, List<Edit> edits) {
    var unused = imports.stream().filter(i -> names.contains(nameOf(i)) && isUnused(i, edits));
    return unused.map(this::remove).toList();
  }

  /** Comments count as uses, because Javadoc's links need the import too. */
  private boolean isUnused(Node declaration, List<Edit> edits) {
    List<Edit> without = new ArrayList<>(edits);
    without.add(new Edit(declaration.start(), declaration.end(), ""));
    return !Pattern.compile("\\b" + Pattern.quote(Hierarchy.simple(nameOf(declaration))) + "\\b")
        .matcher(UnicodeEscapes.translate(Edit.apply(text, without)))
        .find();
  }

  /** Takes the line too, if the import has it to itself. */
  private Edit remove(Node unused) {
    Matcher rest = restOfLine(unused);
    boolean first = "\r\n".indexOf(text.charAt(unused.start() - 1)) >= 0;
    boolean alone = first && rest.lookingAt() && rest.group(1) == null;
    return new Edit(unused.start(), alone ? rest.end() : unused.end(), "");
  }

  private Edit after(Node node, String line) {
    Matcher rest = restOfLine(node);
    return rest.lookingAt()
        ? new Edit(rest.end(), rest.end(), line + lineEnd)
        : new Edit(node.end(), node.end(), " " + line.strip());
  }

  private Matcher restOfLine(Node node) {
    return REST_OF_LINE.matcher(text).region(node.end(), text.length());
  }

  private static String nameOf(Node declaration) {
    return ((ImportTree) declaration.tree()).getQualifiedIdentifier().toString();
  }
}
