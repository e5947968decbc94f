package dev.mishap.tools.internal.rewrite;

import com.sun.source.tree.ImportTree;
import dev.mishap.tools.internal.io.UnicodeEscapes;
import dev.mishap.tools.internal.source.SyntaxNode;
import dev.mishap.tools.internal.source.TypeHierarchy;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Adds and removes a file's imports. It uses the file's own line endings, and changes nothing else.
 */
final class ImportEdits {
  private static final Pattern REST_OF_LINE =
      Pattern.compile("[ \t]*(//[^\r\n\\\\]*)?(\r\n|\r|\n)");

  private final SyntaxNode unit;
  private final List<SyntaxNode> imports;
  private final String text;
  private final String lineEnd;

  ImportEdits(SyntaxNode unit) {
    this.unit = unit;
    imports = unit.unit().getImports().stream().map(unit::child).toList();
    text = unit.file().text();
    Matcher first = Pattern.compile("\r\n|\r|\n").matcher(text);
    lineEnd = first.find() ? first.group() : "\n";
  }

  /** Adds an import after the last one that sorts before it, so that sorted imports stay sorted. */
  TextEdit add(String name, boolean first) {
    List<SyntaxNode> plain =
        imports.stream().filter(i -> !((ImportTree) i.tree()).isStatic()).toList();
    String line = "import " + name + ";";
    SyntaxNode before = null;
    for (SyntaxNode existing : plain) {
      before = nameOf(existing).compareTo(name) < 0 ? existing : before;
    }
    if (before != null) {
      return after(before, line);
    }
    if (!plain.isEmpty()) {
      return new TextEdit(plain.get(0).start(), plain.get(0).start(), line + lineEnd);
    }
    SyntaxNode last =
        imports.isEmpty() ? unit.child(unit.unit().getPackage()) : imports.get(imports.size() - 1);
    return after(last, first ? lineEnd + line : line);
  }

  /** Removes the imports of those names that nothing mentions once the edits are made. */
  List<TextEdit> removeUnused(Set<String> names, List<TextEdit> edits) {
    var unused = imports.stream().filter(i -> names.contains(nameOf(i)) && isUnused(i, edits));
    return unused.map(this::remove).toList();
  }

  /** Comments count as uses, because Javadoc's links need the import too. */
  private boolean isUnused(SyntaxNode declaration, List<TextEdit> edits) {
    List<TextEdit> without = new ArrayList<>(edits);
    without.add(new TextEdit(declaration.start(), declaration.end(), ""));
    return !Pattern.compile(
            "\\b" + Pattern.quote(TypeHierarchy.simple(nameOf(declaration))) + "\\b")
        .matcher(UnicodeEscapes.translate(TextEdit.apply(text, without)))
        .find();
  }

  /** Removes an import, and its whole line if nothing else is on it. */
  private TextEdit remove(SyntaxNode unused) {
    Matcher rest = restOfLine(unused);
    boolean first = "\r\n".indexOf(text.charAt(unused.start() - 1)) >= 0;
    boolean alone = first && rest.lookingAt() && rest.group(1) == null;
    return new TextEdit(unused.start(), alone ? rest.end() : unused.end(), "");
  }

  private TextEdit after(SyntaxNode node, String line) {
    Matcher rest = restOfLine(node);
    return rest.lookingAt()
        ? new TextEdit(rest.end(), rest.end(), line + lineEnd)
        : new TextEdit(node.end(), node.end(), " " + line.strip());
  }

  private Matcher restOfLine(SyntaxNode node) {
    return REST_OF_LINE.matcher(text).region(node.end(), text.length());
  }

  private static String nameOf(SyntaxNode declaration) {
    return ((ImportTree) declaration.tree()).getQualifiedIdentifier().toString();
  }
}
