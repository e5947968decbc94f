package dev.mishap.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class BytesKeptTest {
  @Provide
  Arbitrary<String> filler() {
    String parts =
        " |\t|\f|\n|\r|\r\n|/* caf\u00e9 \ud83d\ude00 */|\\u0020|\\uuu000a|/* \\\\u0041 */"
            + "|// throw new Error()\n|/** \u2028\u0085 */";
    return Arbitraries.of(parts.split("\\|")).list().ofMaxSize(8).map(all -> String.join("", all));
  }

  @Provide
  Arbitrary<String> encodings() {
    return Arbitraries.of(
        "UTF-8", "\ufeffUTF-8", "\ufeffUTF-16LE", "UTF-16BE", "windows-1252", "ISO-8859-1");
  }

  @Provide
  Arbitrary<String> spellings() {
    return Arbitraries.of("Error", "\\u0045rro\\u0072", "java . lang.Error");
  }

  @Property(tries = 30, seed = "17")
  void everyOtherByteStaysAsItWas(
      @ForAll("filler") String filler,
      @ForAll("encodings") String encoding,
      @ForAll @IntRange(max = 2) int lineEnd,
      @ForAll("spellings") String name)
      throws IOException {
    Project project = Project.fresh();
    project.succeed("generate", "shop", "Error");
    String end = List.of("\n", "\r\n", "\r").get(lineEnd);
    Charset charset = Charset.forName(encoding.replace("\ufeff", ""));
    String head = (encoding.startsWith("\ufeff") ? "\ufeff" : "") + "package shop.cart;" + end;
    String body = "class A {%void f() { throw new %@%(); } }".replace("%", filler);
    Path file = project.write("shop/cart/A.java", "");
    Files.write(file, (head + body.replace("@", name)).getBytes(charset));

    project.succeed("rewrite", "shop");

    String imported = end + "import shop.ShopError;" + end;
    assertThat(file)
        .hasBinaryContent((head + imported + body.replace("@", "ShopError")).getBytes(charset));
  }
}
