package dev.mishap.inboxserver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.mishap.Mishap;
import dev.mishap.inbox.Inbox;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.LocalMariaDb;
import dev.mishap.testing.LocalPostgres;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JarTest {
  @TempDir Path folder;

  @Test
  void servesTheDefaultFileOnLoopbackWithAPasswordThatItPrints() throws Exception {
    serves("jdbc:sqlite:" + folder.resolve("mishap-inbox.db"), "--port=0");
  }

  @Tag("ci")
  @Test
  void hasTheDriversOfTheServers() throws Exception {
    try (LocalPostgres postgres = new LocalPostgres();
        LocalMariaDb maria = new LocalMariaDb()) {
      String url = postgres.createDatabase("inbox");
      serves(url, "--port", "0", url);
      serves(maria.url(), "--port", "0", maria.url().replace("mariadb", "mysql"));
    }
  }

  @Test
  void saysWhatIsWrongAndMakesNoFile() throws Exception {
    ChildJvm.Result missing = ChildJvm.run(jar("inbox.bd"));
    assertThat(missing.exitCode()).isEqualTo(69);
    assertThat(missing.err()).contains("There is no file", "inbox.bd");
    assertThat(ChildJvm.run(jar("--port", "x")).err()).contains("--port needs a number", "Usage:");
    assertThat(folder).isEmptyDirectory();
  }

  private void serves(String url, String... args) throws Exception {
    Mishap worker =
        Inbox.create()
            .addTo(Mishap.builder())
            .set("mishap.inbox.database.url", url)
            .set("mishap.exit.deadline", "60s")
            .build();
    String id = worker.report(new IllegalStateException("No stamp"));
    worker.close();

    Path out = folder.resolve("out");
    Process process = jar(args).redirectErrorStream(true).redirectOutput(out.toFile()).start();
    try {
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () -> !process.isAlive() || Files.readString(out).matches("(?s).*password \\w+\\R"));
      String said = Files.readString(out);
      assertThat(said).matches("Open http://127.0.0.1:\\d+/_inbox/\\R.*password \\w{24}\\R");
      String[] words = said.split("\\s+", -1);
      HttpRequest.Builder page = HttpRequest.newBuilder(URI.create(words[1] + "incidents/" + id));
      assertThat(send(page).statusCode()).isEqualTo(401);
      String pair = "mishap:" + words[words.length - 2];
      page.header(
          "Authorization", "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)));
      assertThat(send(page).body()).contains("No stamp", "JarTest.serves");
    } finally {
      process.destroyForcibly().waitFor();
    }
  }

  private static HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
    return HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  private ProcessBuilder jar(String... args) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String jar = Path.of("target/mishap-inbox-server.jar").toAbsolutePath().toString();
    List<String> command = new ArrayList<>(List.of(java, "-jar", jar));
    command.addAll(List.of(args));
    return new ProcessBuilder(command).directory(folder.toFile());
  }
}
