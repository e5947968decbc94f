package dev.mishap.mail;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.icegreen.greenmail.junit5.GreenMailExtension;
import com.icegreen.greenmail.util.ServerSetup;
import dev.mishap.Mishap;
import dev.mishap.exception.TechnicalException;
import dev.mishap.testing.LogCapture;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class MailReporterTest {
  @RegisterExtension
  final GreenMailExtension smtp = new GreenMailExtension(new ServerSetup(0, "127.0.0.1", "smtp"));

  @RegisterExtension final LogCapture log = new LogCapture();

  private Mishap mishap(int mails, Duration window) {
    return Mishap.builder()
        .set("mishap.application.name", "shop")
        .set("mishap.application.version", "2.1")
        .reportTo(
            MailReporter.builder(
                    smtp.getSmtp().createSession(), "shop@example.com", "ops@example.com")
                .throttle(mails, window)
                .build())
        .build();
  }

  @Test
  void firstOfAFingerprintIsMailedAndTheRestAreADigest() throws Exception {
    Mishap mishap = mishap(1, Duration.ofHours(1));
    List<String> ids =
        IntStream.range(0, 10)
            .mapToObj(
                i ->
                    mishap.report(
                        new TechnicalException(
                                "DB.DOWN", "café password=hunter2\r\nBcc: x@example.com")
                            .withContext("token", "hunter2")))
            .toList();
    mishap.report(new IOException("another kind", new IllegalStateException("its root")));
    mishap.flush();
    MimeMessage[] mails = smtp.getReceivedMessages();
    assertThat(mails).hasSize(2);
    for (MimeMessage mail : mails) {
      assertThat(mail.getContent().toString().lines().limit(3).toList().toString())
          .matches("\\[Application: shop, Version: 2.1, Host: (?!unknown)\\S+]");
    }
    assertThat(mails[0].getSubject())
        .isEqualTo("[Mishap] TechnicalException: café password=******** Bcc: x@example.com");
    assertThat(mails[0].getContent().toString())
        .contains(ids.get(0), "MailReporterTest.java")
        .doesNotContain("hunter2");
    assertThat(mails[1].getSubject()).isEqualTo("[Mishap] Digest of 10 more");
    assertThat(mails[1].getContent().toString())
        .contains(
            "9 x TechnicalException",
            ids.get(9),
            "[DB.DOWN]",
            "1 x IOException: another kind",
            "its root")
        .doesNotContain("hunter2");
  }

  @Test
  void digestGoesOutWhenItsWindowEndsThoughNothingElseFails() {
    mishap(0, Duration.ofMillis(100)).report(new IOException());
    await().until(() -> smtp.getReceivedMessages().length == 1);
  }

  @Test
  void deadServerIsLogged() {
    Mishap mishap = mishap(1, Duration.ofHours(1));
    smtp.stop();
    String id = mishap.report(new IOException());
    mishap.flush();
    assertThat(log.text()).contains("reporter (MailReporter), sending incident " + id);
  }

  @Test
  void malformedAddressIsRefused() {
    assertThatThrownBy(
            () ->
                MailReporter.builder(smtp.getSmtp().createSession(), "shop@example.com", "ops")
                    .build())
        .hasMessageStartingWith("\"ops\" is not a mail address");
  }
}
