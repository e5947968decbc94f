package dev.mishap.logback;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.Channel;
import dev.mishap.Format;
import dev.mishap.Mishap;
import dev.mishap.Registration;
import dev.mishap.exception.TechnicalException;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the Logback set-ups of docs/logging.md as they stand there. */
class SetUpsTest {
  @TempDir Path folder;

  private ChildJvm with(String appender) throws IOException {
    String xml =
        Pattern.compile("(?s)```xml\\R(.*?)```")
            .matcher(Files.readString(Fixtures.root().resolve("docs/logging.md")))
            .results()
            .map(match -> match.group(1))
            .filter(block -> block.contains(appender))
            .findFirst()
            .orElseThrow();
    return new ChildJvm(Failing.class)
        .option(
            "-DLOG_FILE=" + folder.resolve("log"),
            "-Dlogback.configurationFile=" + Fixtures.write(folder.resolve("logback.xml"), xml));
  }

  @Test
  void file() throws Exception {
    String id = Fixtures.idIn(with("RollingFileAppender").run().out());
    assertThat(Files.readString(folder.resolve("log")))
        .contains("Incident " + id, "{order=7}", "\tat ")
        .doesNotContain("step");
  }

  @Test
  void json() throws Exception {
    JsonNode entry =
        new ObjectMapper()
            .readTree(
                with("JsonEncoder")
                    .run()
                    .out()
                    .lines()
                    .filter(line -> line.contains("Incident"))
                    .findFirst()
                    .orElseThrow());
    assertThat(entry.get("kvpList").toString())
        .contains("{\"code\":\"DB.DOWN\"}", "{\"context.order\":7}");
    assertThat(entry.at("/throwable/className").asText())
        .isEqualTo(TechnicalException.class.getName());
  }

  @Test
  void syslog() throws Exception {
    try (DatagramSocket daemon = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      String id =
          Fixtures.idIn(
              with("SyslogAppender").option("-DSYSLOG_PORT=" + daemon.getLocalPort()).run().out());
      DatagramPacket packet = new DatagramPacket(new byte[4096], 4096);
      daemon.setSoTimeout(20_000);
      daemon.receive(packet);
      assertThat(new String(packet.getData(), 0, packet.getLength(), UTF_8))
          .startsWith("<131>")
          .contains(id);
    }
  }

  @Test
  void breadcrumbsOfTheFailedWorkAloneReachTheLogAndThePage() throws Exception {
    String page = with("BreadcrumbAppender").env("MISHAP_DEBUG", "true").run().out();
    for (String text :
        List.of(
            Files.readString(folder.resolve("log")),
            page.substring(
                page.indexOf("Log lines before the failure"), page.indexOf("<div id=\"why\"")))) {
      assertThat(text)
          .contains("DEBUG shop - step 59 password=********", "step 10 ")
          .doesNotContain("step 9 ", "other request");
    }
  }

  static class Failing {
    public static void main(String[] args) {
      Mishap mishap = Mishap.create();
      Logger logger = LoggerFactory.getLogger("shop");
      try (Registration other = mishap.begin()) {
        logger.debug("other request");
      }
      try (Registration request = mishap.begin()) {
        for (int i = 0; i < 60; i++) {
          logger.debug("step {} password={}", i, "hunter2");
        }
        System.out.println(
            mishap
                .handle(
                    new TechnicalException("DB.DOWN", "No database").withContext("order", 7),
                    Channel.of(Channel.Kind.HTTP, "GET /", Format.HTML))
                .body());
      }
    }
  }
}
