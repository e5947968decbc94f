package dev.mishap.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class BytesKeptTest {
  @Provide
  Arbitrary<String> filler() {
    return Arbitraries.of(
            " ",
            "\t",
            "\f",
            "\n",
            "\r",
            "\r\n",
            "/* caf\u00e9 \ud83d\ude00 */",
            "\\u0020",
            "\\uuu000a",
            "/* \\\\u0041 */",
            "// throw new IllegalStateException()\n",
            "/** \u2028\u0085 */")
        .list()
        .ofMaxSize(8)
        .map(parts -> String.join("", parts));
  }

  @Provide
  Arbitrary<String> encodings() {
    return Arbitraries.of(
        "UTF-8", "\ufeffUTF-8", "\ufeffUTF-16LE", "UTF-16BE", "windows-1252", "ISO-8859-1");
  }

  @Provide
  Arbitrary<String> lineEnds() {
    return Arbitraries.of("\n", "\r\n", "\r");
  }

  @Provide
  Arbitrary<String> spellings() {
    return Arbitraries.of(
        "IllegalStateException",
        "\\u0049llegalStateExceptio\\u006e",
        "java . lang.IllegalStateException");
  }

  @Property(tries = 80, seed = "17")
  void everyOtherByteStaysAsItWas(
      @ForAll("filler") String filler,
      @ForAll("encodings") String encoding,
      @ForAll("lineEnds") String end,
      @ForAll("spellings") String name)
      throws IOException {
    Project project = new Project(Files.createTempDirectory("tools"));
    try {
      project.succeed("generate", "shop", "IllegalStateException");
      Charset charset = Charset.forName(encoding.replace("\ufeff", ""));
      String head = (encoding.startsWith("\ufeff") ? "\ufeff" : "") + "package shop.cart;" + end;
      String body =
          "class A {" + filler + "void f() { throw new " + filler + "@" + filler + "(); } }";
      Path file = project.write("shop/cart/A.java", "");
      Files.write(file, (head + body.replace("@", name)).getBytes(charset));

      project.succeed("rewrite", "shop");

      String imported = end + "import shop.ShopIllegalStateException;" + end;
      assertThat(file)
          .hasBinaryContent(
              (head + imported + body.replace("@", "ShopIllegalStateException")).getBytes(charset));
    } finally {
      try (Stream<Path> all = Files.walk(project.root())) {
        all.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
      }
    }
  }
}
