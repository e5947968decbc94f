package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.Orders;
import dev.mishap.exception.BusinessException;
import dev.mishap.exception.FieldError;
import dev.mishap.exception.HttpException;
import dev.mishap.exception.ValidationException;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Opens the settings, templates and message files that earlier releases accepted. */
class ReleasedFilesTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  private final Mishap mishap = released().build();

  private record Delivery(int attempt) implements Channel {
    @Override
    public Kind kind() {
      return Kind.QUEUE;
    }

    @Override
    public String name() {
      return "orders";
    }
  }

  private static Mishap.Builder released() {
    return Mishap.builder()
        .set("mishap.config", "src/test/resources/released/0.1.0/mishap.properties");
  }

  private String body(Throwable thrown, Channel channel) {
    return mishap.handle(thrown, channel).body().replaceAll(Fixtures.ID, "ID");
  }

  @Test
  void rulesGiveTheirAnswers() {
    Outcome outcome = mishap.handle(new Orders.NotFound("No order ACME-1234"), Http.JSON);
    assertThat(outcome.body().replace(outcome.id(), "ID"))
        .isEqualTo(
            """
            {"type":"urn:shop:missing","title":"No such order","status":404,\
            "detail":"No order ********","instance":"urn:uuid:ID","code":"ORDER.MISSING"}\
            """);
    assertThat(outcome.headers()).containsEntry("X-Shop", "closed");
    assertThat(outcome.exitCode()).isEqualTo(66);
    assertThat(outcome.action()).isEqualTo(Action.DEAD_LETTER);
    assertThat(log.text()).startsWith("WARN").contains("\tat dev.mishap.ReleasedFilesTest");
    assertThat(mishap.handle(new Orders.NotFound(""), Http.HTML).forward()).isEqualTo("/missing");
    assertThat(body(new Orders.NotFound("No order"), Channel.of(Channel.Kind.CLI, "show")))
        .contains("hint: Look in the archive");
  }

  @Test
  void rulesDecideWhatBecomesOfAMessage() {
    IOException refused = new IOException(new ConnectException());
    assertThat(body(refused, Http.TEXT)).contains("Try again later");
    assertThat(mishap.handle(refused, new Delivery(1)).delay())
        .isBetween(Duration.ofSeconds(5), Duration.ofSeconds(10));
    assertThat(mishap.handle(refused, new Delivery(6)).delay())
        .isBetween(Duration.ofSeconds(10), Duration.ofSeconds(20));
    assertThat(mishap.handle(refused, new Delivery(7)).action()).isEqualTo(Action.DEAD_LETTER);
    assertThat(mishap.handle(new IOException(), new Delivery(3)).delay())
        .isBetween(Duration.ofSeconds(4), Duration.ofSeconds(8));
    assertThat(mishap.handle(new BusinessException("STALE", ""), new Delivery(1)).action())
        .isEqualTo(Action.DISCARD);
    assertThat(mishap.handle(new BusinessException("DISK.FULL", ""), new Delivery(1)).action())
        .isEqualTo(Action.STOP);
  }

  @Test
  void settingsTakeEffect() {
    assertThat(mishap.handle(new BusinessException("LOGIN", ""), Http.HTML).headers())
        .containsEntry("Location", "/login");
    assertThat(List.of("/api/7", "/feeds/7", "/robots", "/site/7"))
        .map(path -> mishap.handle(new EOFException(), Http.TEXT.at(path)).contentType())
        .containsExactly(
            "application/problem+json",
            "application/problem+xml",
            "text/plain;charset=utf-8",
            "text/html;charset=utf-8");
    assertThat(mishap.handle(new EOFException(), Http.HTML).forward()).isEqualTo("/errors");
    mishap.problems().notice("Below the threshold");
    assertThat(log.text()).isEmpty();
    mishap.report(new IOException("iban=DE02"));
    assertThat(log.text()).contains("iban=********");
    assertThat(released().debug(true).build().debugPage(Http.HTML.at("/_errors"))).isPresent();
  }

  @Test
  void templatesGiveTheirPages() {
    String page =
        "<!doctype html><html lang=\"en\"><body>%s"
            + "<footer>Zoë&#39;s shop at /, ID</footer></body></html>\n";
    assertThat(body(new Orders.NotFound(""), Http.HTML))
        .isEqualTo(page, "<h1>By class: No such order</h1>");
    assertThat(body(new IOException(), Http.HTML))
        .isEqualTo(page, "<h1>By status: 500, our fault</h1>");
    assertThat(
            body(
                new ValidationException("CART", "<Wrong>", List.of(new FieldError("n", "is 0"))),
                Http.HTML))
        .isEqualTo(
            page,
            "<h1>400 Bad Request</h1><p>&lt;Wrong&gt;</p><ul><li>n is 0</li></ul>"
                + "<i>CART about:blank</i>");
    assertThat(body(new IOException(), Http.HTML.at("/admin/users")))
        .isEqualTo("<!doctype html><title>Office 500</title>");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "de|en-GB|Already shipped|We can't change order 7, and {unknown} stays.",
        "fr-FR|fr|Déjà expédiée|La commande 7 est déjà partie.",
        "fr-CA|fr-CA|Déjà livrée|We can't change order 7, and {unknown} stays."
      })
  void messageFilesTranslate(String wanted, String language, String title, String detail) {
    Outcome outcome =
        mishap.handle(
            new BusinessException("ORDER.SHIPPED", "Shipped").withContext("id", 7),
            Http.TEXT.with("Accept-Language", wanted));
    assertThat(outcome.body()).startsWith("400 " + title + "\n" + detail + "\n");
    assertThat(outcome.headers()).containsEntry("Content-Language", language);
  }

  @Test
  void crashFileKeepsItsNameAndItsLines(@TempDir Path folder) throws IOException {
    Outcome outcome =
        released()
            .set("mishap.crash.folder", folder.toString())
            .build()
            .handle(new IOException("Disk"), Channel.of(Channel.Kind.CLI, "show"));
    assertThat(outcome.body()).endsWith("Please send it to the staging desk\n");
    assertThat(Files.readAllLines(folder.resolve("crash-" + outcome.id() + ".txt")))
        .containsSubsequence(
            "incident: " + outcome.id(),
            "command: show",
            "exit code: 1",
            "application: Shop",
            "version: 1.0",
            "",
            "java.io.IOException: Disk");
  }

  /** Release 0.2.0 took more encodings and spellings, and had more settings. */
  @Nested
  class OfTheSecondRelease {
    private final Mishap second = build();

    private static Mishap build() {
      return Mishap.builder()
          .set("mishap.config", "src/test/resources/released/0.2.0/mishap.properties")
          .build();
    }

    private record Waiting(Duration outage) implements Channel {
      @Override
      public Kind kind() {
        return Kind.QUEUE;
      }

      @Override
      public String name() {
        return "orders";
      }
    }

    private boolean isOutage(Throwable thrown, int minutes) {
      return second.handle(thrown, new Waiting(Duration.ofMinutes(minutes))).outage();
    }

    @Test
    void settingsOpenWithoutAWarningAndTakeEffect() {
      assertThat(Fixtures.standardErrorOf(OfTheSecondRelease::build)).isEmpty();
      assertThat(second.handle(new BusinessException("CLOSED", ""), Http.TEXT).title())
          .isEqualTo("Geschlossen für Inventur");
      assertThat(second.handle(new IOException(), Http.TEXT.at("/api/7")).contentType())
          .isEqualTo("application/problem+json");
      second.report(new IOException("pesel=4405 for ACME-1234"));
      assertThat(log.text()).contains("pesel=******** for ********");

      assertThat(isOutage(new ConnectException(), 59)).isTrue();
      assertThat(isOutage(new ConnectException(), 61)).isFalse();
      assertThat(isOutage(new BusinessException("BUSY", ""), 4)).isTrue();
      assertThat(isOutage(new BusinessException("BUSY", ""), 6)).isFalse();
    }

    @ParameterizedTest
    @CsvSource(
        delimiter = '|',
        value = {
          "ru|Заказ уже отправлен, и его нельзя изменить",
          "uk|Замовлення вже відправлено, і його не можна змінити",
          "de|Die Bestellung für 5 € lässt sich nicht mehr ändern",
          "fr-CA|La commande a déjà été expédiée",
          "es|El pedido ya se envió y no se puede cambiar",
          "pl|Zamówienie zostało już wysłane i nie można go zmienić",
          "cs|Objednávka již byla odeslána a nelze ji změnit ani zrušit",
          "lt|Užsakymas jau išsiųstas ir jo negalima pakeisti",
          "el|Η παραγγελία έχει ήδη σταλεί και δεν μπορεί να αλλάξει",
          "tr|Sipariş zaten gönderildi ve artık değiştirilemez",
          "he|ההזמנה כבר נשלחה ולא ניתן לשנות אותה",
          "ar|تم شحن الطلب بالفعل ولا يمكن تغييره",
          "th|คำสั่งซื้อถูกจัดส่งแล้วและไม่สามารถเปลี่ยนแปลงได้",
          "ja|ご注文はすでに発送されたため、変更できません",
          "zh|订单已经发货，无法再修改",
          "zh-TW|訂單已經出貨，無法再修改",
          "ko|주문이 이미 발송되어 변경할 수 없습니다"
        })
    void messageFilesOpenInTheirEncodings(String language, String detail) {
      Outcome outcome =
          second.handle(
              new BusinessException("ORDER.SHIPPED", "Shipped"),
              Http.TEXT.with("Accept-Language", language));
      assertThat(outcome.publicMessage()).isEqualTo(detail);
      assertThat(log.messages()).allMatch(message -> message.contains(outcome.id()));
    }

    @ParameterizedTest
    @CsvSource(
        delimiter = '|',
        value = {
          "400|<meta charset=\"utf-8\"><p>Zamówienie zostało już wysłane</p>",
          "403|<html lang=\"ja\"><p>このページを表示する権限がありません</p></html>",
          "404|<p>Такой страницы у нас больше нет: Книжный магазин на углу нашей улицы</p>",
          "409|<html lang=\"fr\"><p>La commande a déjà été expédiée</p></html>",
          "410|<p>Für immer fort</p>"
        })
    void pagesOpenInTheirEncodings(int status, String page) {
      assertThat(second.handle(new HttpException(status, "No"), Http.HTML).body())
          .isEqualTo("<!doctype html>" + page);
    }
  }
}
