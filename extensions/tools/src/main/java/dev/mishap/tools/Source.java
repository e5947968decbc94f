package dev.mishap.tools;

import com.github.javaparser.JavaParser;
import com.github.javaparser.ParseResult;
import com.github.javaparser.ParserConfiguration;
import com.github.javaparser.Position;
import com.github.javaparser.ast.CompilationUnit;
import com.github.javaparser.ast.DataKey;
import com.github.javaparser.ast.Node;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** One parsed Java file, and its text exactly as written. */
record Source(
    Path path, Charset charset, String text, UnicodeEscapes escapes, CompilationUnit unit) {

  private static final DataKey<Path> PATH = new DataKey<>() {};

  static Source read(Path path, @Nullable Charset stated) throws IOException {
    byte[] bytes = Files.readAllBytes(path);
    Charset charset = Encodings.ofSource(bytes, stated);
    String text = new String(bytes, charset);
    UnicodeEscapes escapes = new UnicodeEscapes(text);
    CompilationUnit unit = parse(escapes.translated());
    unit.setData(PATH, path);
    return new Source(path, charset, text, escapes, unit);
  }

  static CompilationUnit parse(String text) throws IOException {
    ParserConfiguration configuration =
        new ParserConfiguration()
            .setLanguageLevel(ParserConfiguration.LanguageLevel.BLEEDING_EDGE)
            .setAttributeComments(false)
            .setTabSize(1);
    ParseResult<CompilationUnit> result;
    try {
      result = new JavaParser(configuration).parse(text);
    } catch (StackOverflowError e) {
      throw new IOException("it is nested too deeply; give java a larger -Xss", e);
    }
    if (!result.isSuccessful()) {
      String problem = result.getProblem(0).getVerboseMessage();
      throw new IOException(problem.replaceFirst("(?s)(, expected one of|\\R).*", ""));
    }
    return result.getResult().orElseThrow();
  }

  /** Returns "file:line". */
  static String place(Node node) {
    return node.findRootNode().getData(PATH) + ":" + node.getBegin().orElseThrow().line;
  }

  /** Returns "file:line:column". */
  static String spot(Node node) {
    return place(node) + ":" + node.getBegin().orElseThrow().column;
  }

  static String packageOf(Node node) {
    return node.findCompilationUnit()
        .flatMap(CompilationUnit::getPackageDeclaration)
        .map(p -> p.getNameAsString())
        .orElse("");
  }

  int start(Node node) {
    Position first = node.getBegin().orElseThrow();
    return escapes.offset(first.line, first.column);
  }

  int end(Node node) {
    Position last = node.getEnd().orElseThrow();
    return escapes.offset(last.line, last.column + 1);
  }
}
