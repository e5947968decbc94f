package dev.mishap.tools;

import com.github.javaparser.ast.ImportDeclaration;
import com.github.javaparser.ast.Node;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Adds and removes a file's imports, in its own line ends, touching nothing beside them. */
final class ImportEdits {
  private static final Pattern LINE_END = Pattern.compile("\r\n|\r|\n");
  private static final Pattern REST_OF_LINE =
      Pattern.compile("[ \t]*(//[^\r\n\\\\]*)?(\r\n|\r|\n)");

  private final Source source;
  private final String lineEnd;

  ImportEdits(Source source) {
    this.source = source;
    Matcher first = LINE_END.matcher(source.text());
    lineEnd = first.find() ? first.group() : "\n";
  }

  /** Goes after the last import that sorts before it, so that sorted imports stay sorted. */
  Edit add(String name, boolean first) {
    List<ImportDeclaration> imports =
        source.unit().getImports().stream().filter(i -> !i.isStatic()).toList();
    String line = "import " + name + ";";
    Node before = null;
    for (ImportDeclaration existing : imports) {
      before = existing.getNameAsString().compareTo(name) < 0 ? existing : before;
    }
    if (before != null) {
      return after(before, line);
    }
    if (!imports.isEmpty()) {
      int start = source.start(imports.get(0));
      return new Edit(start, start, line + lineEnd);
    }
    Node last =
        source.unit().getImports().isEmpty()
            ? source.unit().getPackageDeclaration().orElseThrow()
            : source.unit().getImports().getLast().orElseThrow();
    return after(last, first ? lineEnd + line : line);
  }

  /** Takes the line too, if the import has it to itself. */
  Edit remove(ImportDeclaration unused) {
    int start = source.start(unused);
    Matcher rest = restOfLine(unused);
    boolean alone =
        "\r\n".indexOf(source.text().charAt(start - 1)) >= 0
            && rest.lookingAt()
            && rest.group(1) == null;
    return new Edit(start, alone ? rest.end() : source.end(unused), "");
  }

  private Edit after(Node node, String line) {
    Matcher rest = restOfLine(node);
    return rest.lookingAt()
        ? new Edit(rest.end(), rest.end(), line + lineEnd)
        : new Edit(source.end(node), source.end(node), " " + line.strip());
  }

  private Matcher restOfLine(Node node) {
    return REST_OF_LINE.matcher(source.text()).region(source.end(node), source.text().length());
  }
}
