package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.exception.BusinessException;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LanguagesTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  @TempDir Path folder;

  /** Each file's message is its own suffix. */
  private void write(String suffixes) throws IOException {
    Fixtures.write(folder.resolve("mishap-messages.properties"), "GONE.detail=base");
    for (String suffix : suffixes.split(" ", -1)) {
      Fixtures.write(
          folder.resolve("mishap-messages_" + suffix + ".properties"), "GONE.detail=" + suffix);
    }
  }

  private static Outcome answer(Mishap.Builder builder, String header) {
    return builder
        .build()
        .handle(new BusinessException("GONE", "x"), Http.JSON.with("Accept-Language", header));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "zh-Hant|zh zh_CN zh_TW|zh_TW|zh-TW",
        "zh-Hans|zh_CN zh_TW|zh_CN|zh-CN",
        "zh-HK|zh zh_TW|zh_TW|zh-TW",
        "zh-TW|zh zh_Hant|zh_Hant|zh-Hant",
        "zh-TW|zh zh_Hant_TW|zh_Hant_TW|zh-Hant-TW",
        "zh-SG|zh_Hans zh_Hant|zh_Hans|zh-Hans",
        "zh-Hant-HK|zh_HK zh_TW|zh_HK|zh-HK",
        "zh-Hans-HK|zh_CN zh_HK|zh_CN|zh-CN",
        "zh-Hant-CN|zh_CN zh_TW|zh_TW|zh-TW",
        "zh-CHT|zh zh_TW|zh_TW|zh-TW",
        "yue|zh zh_TW|zh_TW|zh-TW",
        "zh|zh_CN zh_TW|zh_CN|zh-CN",
        "zh|zh_TW|zh_TW|zh-TW",
        "zh, zh-TW;q=0.9|zh_CN zh_TW|zh_TW|zh-TW",
        "zh-TW, en;q=0.5|zh_CN|base|en",
        "zh-TW|zh|zh|zh",
        "sr-Latn-RS|sr sr_RS sr_Latn|sr_Latn|sr-Latn",
        "sr-Latn|sr sr_Latn_RS|sr_Latn_RS|sr-Latn-RS",
        "sr-RS|sr_Cyrl sr_Latn|sr_Cyrl|sr-Cyrl",
        "nb-NO|no|no|no",
        "no|nb_NO|nb_NO|nb-NO",
        "nn|nb|nb|nb",
        "he-IL|iw|iw|he",
        "iw|he|he|he",
        "id|in_ID|in_ID|id-ID",
        "tl|fil|fil|fil",
        "ja, en;q=0.5|ja_JP|ja_JP|ja-JP",
        "en-GB|en_US|base|en",
        "pt_BR|pt pt-BR|pt-BR|pt-BR",
        "pt-BR|pt pt_br|pt_br|pt-BR",
        "zh-TW|zh zh-hant|zh-hant|zh-Hant",
        "fr|FR|FR|fr"
      })
  void readerGetsTheNearestFileFromAFolderOrTheClassPath(
      String header, String files, String chosen, String language) throws IOException {
    write(files);
    Outcome outcome =
        answer(Mishap.builder().set("mishap.messages.folder", folder.toString()), header);
    assertThat(outcome.publicMessage()).isEqualTo(chosen);
    assertThat(outcome.headers()).containsEntry("Content-Language", language);

    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, before)) {
      Thread.currentThread().setContextClassLoader(loader);
      assertThat(answer(Mishap.builder(), header).publicMessage()).isEqualTo(chosen);
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  @ParameterizedTest
  @CsvSource({"zh_TW, zh, base", "zh_CN, zh_HK, zh_HK"})
  void baseFileCountsInItsOwnScript(String base, String file, String chosen) throws IOException {
    write(file);
    Mishap.Builder builder =
        Mishap.builder()
            .set("mishap.messages.folder", folder.toString())
            .set("mishap.messages.language", base);
    assertThat(answer(builder, "zh-Hant").publicMessage()).isEqualTo(chosen);
  }

  @Test
  void madeUpTagsStopCostingSearchesAndHideNoRealLanguage(@TempDir Path other) throws IOException {
    write("pt_BR zh_TW ja");
    Fixtures.write(other.resolve("mishap-messages_tlh.properties"), "GONE.detail=tlh");
    AtomicInteger searches = new AtomicInteger();
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, null) {
          @Override
          public URL getResource(String name) {
            searches.incrementAndGet();
            return super.getResource(name);
          }
        }) {
      Thread.currentThread().setContextClassLoader(loader);
      Mishap mishap = Mishap.builder().set("mishap.messages.folder", other.toString()).build();
      Function<String, String> ask =
          header ->
              mishap
                  .handle(
                      new BusinessException("GONE", "x"), Http.JSON.with("Accept-Language", header))
                  .publicMessage();
      Random random = new Random(25);
      for (int i = 0; i < 2000; i++) {
        if (i == 1000) {
          searches.set(0);
        }
        String header =
            Stream.generate(() -> letters(random, 2 + random.nextInt(4)) + "-" + letters(random, 2))
                .limit(8)
                .collect(Collectors.joining(","));
        assertThat(ask.apply(header)).isNotNull();
      }
      assertThat(searches).hasValueLessThan(1000);
      assertThat(Stream.of("pt-BR", "zh-Hant-HK", "xqzv, ja-QQ;q=0.5", "tlh").map(ask))
          .containsExactly("pt_BR", "zh_TW", "ja", "tlh");
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  private static String letters(Random random, int count) {
    return new String(random.ints(count, 'a', 'z' + 1).toArray(), 0, count);
  }

  @Test
  void commandLinesLocaleIsMatchedInTheSameWay() throws Exception {
    write("zh zh_TW");
    assertThat(
            new ChildJvm(MessagesTest.Command.class)
                .option("-Duser.language=zh", "-Duser.script=Hant", "-Duser.country=CN")
                .env("MISHAP_MESSAGES_FOLDER", folder.toString())
                .run()
                .out())
        .startsWith("error: zh_TW");
  }
}
