package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.internal.text.PropertiesFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class PropertiesFileTest {
  private static void assertReadAsTheJdkDoes(String text) throws IOException {
    Properties jdk = new Properties();
    jdk.load(new StringReader(text));
    Map<String, String> expected = new HashMap<>();
    for (String key : jdk.stringPropertyNames()) {
      expected.put(key, jdk.getProperty(key).strip());
    }
    Map<String, String> read = new HashMap<>();
    for (var entry : new PropertiesFile(text).entries()) {
      read.put(entry.key(), entry.value());
    }
    assertThat(read).isEqualTo(expected);
  }

  @Property(seed = "15", tries = 500)
  void whateverTheJdkWritesIsReadBack(@ForAll("values") String value) throws IOException {
    Properties properties = new Properties();
    properties.setProperty("a key:" + value + "z", value);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    properties.store(out, "A comment");
    assertReadAsTheJdkDoes(out.toString(StandardCharsets.ISO_8859_1));
  }

  @Provide
  Arbitrary<String> values() {
    return Arbitraries.strings().withChars("ab tnu0\\:=#!\"'\t\né注").ofMaxLength(16);
  }

  @Property(seed = "15", tries = 500)
  void wellFormedFileIsReadAsTheJdkReadsIt(@ForAll("files") String text) throws IOException {
    assertReadAsTheJdkDoes(text);
  }

  @Provide
  Arbitrary<String> files() {
    return Arbitraries.of(
            "a",
            " ",
            "=",
            ":",
            "#",
            "\\\\",
            "\\n",
            "\\u00e9",
            "\\ x",
            "\\\n  b",
            "\\\r\n#c",
            "\nk=",
            "\r\n l : ",
            "\rm ",
            "\n! note \\\nn=",
            "\n\no\t")
        .list()
        .ofMaxSize(12)
        .map(parts -> "key=" + String.join("", parts));
  }
}
