package dev.mishap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.exception.BusinessException;
import dev.mishap.exception.HttpException;
import dev.mishap.internal.text.LegacyText;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EncodingsTest {
  private static final String RUSSIAN = "Заказ не найден";

  @RegisterExtension final LogCapture log = new LogCapture();
  @TempDir Path folder;

  private Path save(String name, String text, String charset) throws IOException {
    return Files.write(folder.resolve(name), text.getBytes(Charset.forName(charset)));
  }

  private Mishap.Builder builder() {
    return Mishap.builder()
        .skip(BusinessException.class)
        .skip(HttpException.class)
        .set("mishap.messages.folder", folder.toString())
        .set("mishap.pages.folder", folder.toString());
  }

  private static String title(Mishap.Builder builder, String language) {
    return builder
        .build()
        .handle(new BusinessException("A", "x"), Http.JSON.with("Accept-Language", language))
        .title();
  }

  private String page() {
    return builder().build().handle(HttpException.gone("x"), Http.HTML).body();
  }

  @ParameterizedTest
  @CsvSource({
    "ru, windows-1251, Заказ не найден",
    "ru, KOI8-R, Заказ не найден",
    "ru, KOI8-R, заказ не найден",
    "ru, windows-1251, ЗАКАЗ НЕ НАЙДЕН",
    "ru, IBM866, Заказ не найден",
    "ru, ISO-8859-5, Заказ не найден",
    "uk, windows-1251, Замовлення не існує",
    "uk, KOI8-U, Замовлення не існує",
    "bg, windows-1251, Поръчката не е намерена",
    "sr, windows-1251, Поруџбина није пронађена",
    "sr-Latn, windows-1250, Porudžbina nije pronađena",
    "ja, Shift_JIS, 注文を表示できません",
    "ja, Shift_JIS, 在庫不足",
    "ja, Shift_JIS, 処理不可能",
    "ja, EUC-JP, 注文を表示できません",
    "ja, ISO-2022-JP, 注文を表示できません",
    "zh-CN, GBK, 找不到订单",
    "zh-TW, Big5, 訂單處理未成功",
    "zh, Big5, 找不到您的訂單，請稍後再試",
    "ko, EUC-KR, 주문을 찾을 수 없습니다",
    "pl, windows-1250, Wystąpił błąd płatności",
    "pl, ISO-8859-2, Wystąpił błąd płatności",
    "cs, windows-1250, Příliš mnoho požadavků",
    "cs, ISO-8859-2, Příliš mnoho požadavků",
    "cs, windows-1250, Neplatný kód",
    "hu, ISO-8859-2, A rendelés nem elérhető",
    "ro, windows-1250, Comanda nu a fost găsită",
    "lt, windows-1257, Užsakymas nerastas sąraše",
    "el, windows-1253, Η παραγγελία δεν βρέθηκε",
    "el, ISO-8859-7, Άγνωστη παραγγελία",
    "tr, ISO-8859-9, Sipariş bulunamadı",
    "he, windows-1255, ההזמנה לא נמצאה",
    "ar, windows-1256, الطلب غير موجود",
    "ar, ISO-8859-6, الطلب غير موجود",
    "th, TIS-620, ไม่พบคำสั่งซื้อ",
    "fr, windows-1252, « Œuvre » déjà épuisée à 5 €",
    "de, windows-1252, Größe ungültig: äöüß",
    "is, windows-1252, Það er óþægilegt",
    "ru, windows-1252, Déjà vu à Zürich",
    "ja, windows-1252, Prüfung"
  })
  void messageFileIsReadInTheEncodingOfItsLanguage(String language, String charset, String title)
      throws IOException {
    save(
        "mishap-messages_" + language + ".properties", "A.title=" + title + "\nB.title=b", charset);
    assertThat(title(builder(), language)).isEqualTo(title);
    assertThat(log.events()).isEmpty();
  }

  @Test
  void baseFileIsReadInTheLanguageThatTheSettingNames() throws IOException {
    save("mishap-messages.properties", "A.title=" + RUSSIAN, "windows-1251");
    assertThat(title(builder().set("mishap.messages.language", "ru"), "en")).isEqualTo(RUSSIAN);
  }

  @ParameterizedTest
  @CsvSource({"windows-1251, Заказ не найден", "Shift_JIS, 注文が見つかりません", "GBK, 找不到订单"})
  void fileOfUnknownEncodingIsPassedOverWithItsCause(String charset, String title)
      throws IOException {
    save("mishap-messages.properties", "A.title=" + title, charset);
    assertThat(title(builder(), "en")).matches("\\p{ASCII}+");
    assertThat(log.text()).contains("mishap-messages.properties", "encoding", "save it as UTF-8");
  }

  @Test
  void doubtfulFileIsUsedWithAWarning() throws IOException {
    save("mishap-messages.properties", "A.title=Sipariş yok", "windows-1254");
    assertThat(title(builder(), "en")).endsWith("yok");
    assertThat(log.text()).contains("Sipariþ", "mishap.messages.language");
  }

  @Test
  void commentInAnotherEncodingDoesNoHarm() throws IOException {
    save("mishap-messages.properties", "# " + RUSSIAN + "\nA.title=Gone", "windows-1251");
    assertThat(title(builder(), "en")).isEqualTo("Gone");
    assertThat(log.events()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"ru, Заказ не найден", "ru, Нет", "ja, 注文", "pl, Błąd", "en, 注文 😀", "zh, 错误"})
  void strayWesternCharacterLeavesAUtf8FileAsItIs(String language, String title)
      throws IOException {
    Files.write(
        save("mishap-messages_" + language + ".properties", "A.title=" + title, "UTF-8"),
        " it’s".getBytes(Charset.forName("windows-1252")),
        StandardOpenOption.APPEND);
    assertThat(title(builder(), language)).isEqualTo(title + " it’s");
    assertThat(log.events()).isEmpty();
  }

  @Test
  void settingsFileIsReadInItsLanguageOrWarnsOfItsEncoding() throws IOException {
    String rule = "mishap.code.A.title=" + RUSSIAN;
    Path named = save("a.properties", rule + "\nmishap.messages.language=ru", "KOI8-R");
    assertThat(title(builder().set("mishap.config", named.toString()), "en")).isEqualTo(RUSSIAN);
    Path unnamed = save("b.properties", rule, "KOI8-R");
    assertThat(
            Fixtures.standardErrorOf(
                () -> builder().set("mishap.config", unnamed.toString()).build()))
        .contains("b.properties", "encoding", "save it as UTF-8");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "<meta charset=\"%s\">|windows-1251|Заказ не найден",
        "<META CHARSET=%s>|koi8-r|Заказ не найден",
        "<meta http-equiv='Content-Type' content='text/html; charset=%s'>|Shift_JIS|注文を表示",
        "<meta content=\"text/html;charset=%s\" http-equiv=\"content-type\"/>|gb2312|找不到订单",
        "<?xml version=\"1.0\" encoding=\"%s\"?>|ISO-8859-2|Wystąpił błąd",
        "<meta charset=\"%s\">|ISO-8859-15|Déjà 5 €",
        "<meta charset=\"%s\">|ISO-8859-1|Déjà vu",
        "<meta charset=\"%s\">|UTF-16|Déjà vu"
      })
  void pageIsReadAsItDeclaresAndThenDeclaresUtf8(String meta, String charset, String text)
      throws IOException {
    save("410.html", meta.formatted(charset) + text, charset);
    assertThat(page()).isEqualTo(meta.formatted("utf-8") + text);
    assertThat(log.events()).isEmpty();
  }

  @Test
  void pageSavedAsUtf8IsNotMisledByAnOldDeclaration() throws IOException {
    String other =
        "<meta name=\"about\" content=\"charset=koi8-r\"><script charset=koi8-r></script>";
    save("410.html", "<meta charset=windows-1251>" + other + RUSSIAN, "UTF-8");
    assertThat(page()).isEqualTo("<meta charset=utf-8>" + other + RUSSIAN);
  }

  @Test
  void oneDeclarationServesThePageItsLayoutAndTheirPartials() throws IOException {
    save("head.html", "<meta charset=koi8-r>", "KOI8-R");
    save("layout.html", "{{>head}}Магазин {{{content}}}", "KOI8-R");
    save("410.html", "Заказ {{>foot}}", "KOI8-R");
    save("foot.html", "удалён", "KOI8-R");
    assertThat(page()).isEqualTo("<meta charset=utf-8>Магазин Заказ удалён");
  }

  @Test
  void pagesLanguageStandsInForADeclaration() throws IOException {
    save("410.html", "<html lang=\"ru\">" + RUSSIAN, "windows-1251");
    assertThat(page()).endsWith(RUSSIAN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"410.html", "foot.html"})
  void pageOfUnknownEncodingGivesWayToTheBuiltInOne(String name) throws IOException {
    save("410.html", "{{>foot}}", "UTF-8");
    save(name, "<p>" + RUSSIAN + "</p>", "windows-1251");
    assertThat(page()).contains("<h1>Gone</h1>");
    assertThat(log.text()).contains(name, "encoding", "<meta charset>");
  }

  @Property(seed = "15", tries = 200)
  void anyRussianSentenceSurvivesEachOfItsEncodings(@ForAll("russian") List<String> words)
      throws IOException {
    String file = "A.title=" + String.join(" ", words);
    for (String charset : List.of("windows-1251", "KOI8-R", "IBM866", "ISO-8859-5")) {
      byte[] bytes = file.getBytes(Charset.forName(charset));
      assertThat(LegacyText.ofProperties(bytes, Locale.forLanguageTag("ru")).text())
          .isEqualTo(file);
    }
  }

  @Provide
  Arbitrary<List<String>> russian() {
    return Arbitraries.of(
            "Заказ не найден ошибка сервера повторите попытку позже Доступ запрещён {id} 404 товар"
                .split(" ", -1))
        .list()
        .uniqueElements()
        .ofMinSize(4)
        .ofMaxSize(8);
  }

  @Property(seed = "15", tries = 300)
  void noBytesMakeTheReaderFailWithoutACause(@ForAll byte[] bytes) {
    for (String language : List.of("en", "ru", "ja", "zh", "ko", "pl", "th", "vi")) {
      try {
        LegacyText text = LegacyText.ofPage(bytes, null, Locale.forLanguageTag(language));
        assertThat(!text.garbled() || text.doubt() != null).isTrue();
      } catch (IOException e) {
        assertThat(e).hasMessageContaining(UTF_8.name());
      }
    }
  }
}
