package dev.mishap.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Mishap;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.LogCapture;
import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.Socket;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs "Copy as curl" with sh and curl, and compares what the server gets with the original. */
@Tag("ci")
@ParameterizedClass
@EnumSource(Container.class)
class CurlTest {
  private static final String FORM = "Content-Type: application/x-www-form-urlencoded";
  private static final String MULTIPART = "Content-Type: multipart/form-data; boundary=edge";
  private static final String END = "--edge--\r\n";
  private static final String SECRET = "plum" + "tree" + "house";
  private static final List<String> AWKWARD =
      List.of(
          "@run.sh",
          "<run.sh",
          "it's \"so\"; type=a/b",
          "$(touch ran) `touch ran` \\n %s !x",
          "one\r\ntwo\n\tthree\r\n",
          "Zoë 東京 😀",
          " ",
          "");

  @RegisterExtension final LogCapture log = new LogCapture();
  private final BlockingQueue<Map<String, String>> received = new LinkedBlockingQueue<>();
  @Parameter Container container;
  @TempDir Path folder;
  private Container.Running server;
  private String command;
  private Map<String, String> original;

  @BeforeEach
  void start() throws Exception {
    Mishap mishap = Mishap.builder().debug(true).build();
    server =
        container.start(
            Container.Site.PLAIN,
            context -> {
              new MishapFilter(mishap).register(context);
              ServletRegistration.Dynamic servlet = context.addServlet("notes", new Notes());
              servlet.setMultipartConfig(new MultipartConfigElement(folder.toString()));
              servlet.addMapping("/*");
            });
  }

  @AfterEach
  void stop() throws Exception {
    server.close();
  }

  /** Notes all that an application can see of a request, and fails. */
  private final class Notes extends HttpServlet {
    @Override
    protected void service(HttpServletRequest in, HttpServletResponse out) throws IOException {
      Map<String, String> seen = new TreeMap<>();
      seen.put("line", in.getMethod() + " " + in.getRequestURI());
      for (String name : Collections.list(in.getHeaderNames())) {
        seen.put(name.toLowerCase(Locale.ROOT), Collections.list(in.getHeaders(name)).toString());
      }
      if (seen.getOrDefault("content-type", "").contains("multipart")) {
        // Both depend on the boundary.
        seen.put("content-type", "multipart");
        seen.remove("content-length");
      }
      in.getParameterMap().forEach((name, all) -> seen.put("$" + name, List.of(all).toString()));
      if (!seen.containsValue("multipart")) {
        seen.put("body", new String(in.getInputStream().readAllBytes(), UTF_8));
      }
      received.add(seen);
      throw new IllegalStateException();
    }
  }

  /** Sends a request, runs the command on its page, and returns what the server then got. */
  private Map<String, String> replay(String line, String body, String... headers) throws Exception {
    StringBuilder request =
        new StringBuilder(line + " HTTP/1.1\r\nHost: 127.0.0.1:" + server.port() + "\r\n");
    List.of(headers).forEach(header -> request.append(header).append("\r\n"));
    if (!body.isEmpty() && request.indexOf("chunked") < 0) {
      request.append("Content-Length: " + body.getBytes(UTF_8).length + "\r\n");
    }
    String id;
    try (Socket socket = server.open(request + "Connection: close\r\n\r\n" + body)) {
      id = Wire.parse(Wire.readToEnd(socket)).header("Incident-Id");
    }
    original = received.remove();
    command =
        server
            .get("/_mishap/" + id)
            .body()
            .replaceFirst("(?s).* id=\"curl\">(.*?)</pre>.*", "$1")
            .replace("&#39;", "'")
            .replace("&quot;", "\"")
            .replace("&lt;", "<")
            .replace("&gt;", ">")
            .replace("&amp;", "&");
    assertThat(command.lines().takeWhile(each -> !each.startsWith("curl ")))
        .allMatch(comment -> comment.matches("# [\\w .,:=@-]+"));
    Files.writeString(folder.resolve("run.sh"), command);
    ProcessBuilder shell = new ProcessBuilder("sh", "run.sh").directory(folder.toFile());
    shell.environment().keySet().retainAll(List.of("PATH"));
    shell.environment().put("CURL_HOME", folder.toString());
    ChildJvm.Result result = ChildJvm.run(shell);
    assertThat(result.out()).as("%s%n%s", command, result.err()).isNotEmpty();
    assertThat(folder.resolve("ran")).doesNotExist();
    assertThat(received).as(command).hasSize(1);
    return received.remove();
  }

  private void assertSame(String line, String body, String... headers) throws Exception {
    assertThat(replay(line, body, headers)).as(command).isEqualTo(original);
    assertThat(command).startsWith("curl ");
  }

  private static String part(String name, String more, String value) {
    return "--edge\r\nContent-Disposition: form-data; name=\"%s\"%s\r\n\r\n%s\r\n"
        .formatted(name, more, value);
  }

  @Test
  void methodPathAndQueryAreTheSame() throws Exception {
    for (String method : List.of("GET", "HEAD", "PUT", "DELETE", "POST")) {
      assertSame(method + " /a%20b/it's/$(x);v=1?n=1&n=2&s=%27+&city=K%C3%B6ln", "");
    }
    // Set up to take unescaped characters, as here, Undertow hands over only the decoded query.
    if (container != Container.UNDERTOW) {
      assertSame("GET /?s=%26%2B%3D%25", "");
    }
    assertSame("POST /a/../b/./c", "", "Content-Length: 0");
    assertSame("GET /?ids%5B%5D=%5B1-3%5D&set=%7Ba,b%7D", "");
    // Tomcat refuses these unless they are encoded.
    if (container != Container.TOMCAT) {
      assertSame("GET /?ids[]=[1-3]&set={a,b}", "");
    }
  }

  @Test
  void headersAreTheSame() throws Exception {
    assertSame(
        "GET /",
        "",
        "Accept: text/plain",
        "Accept-Encoding: gzip, br",
        "User-Agent: shop/1.0 (it's \"new\")",
        "X-Empty:",
        "X-File: @run.sh",
        "X-Note: $(touch ran)\tZoë 東京");
  }

  @Test
  void formIsTheSameAndHasTheQueryOnce() throws Exception {
    assertSame("POST /?page=2", "item=kettle", FORM);
    assertSame("POST /?page=2&a+b=1&flag", "page=3&page=2&a+b=1", FORM);
    assertSame("POST /", "6\r\nitem=1\r\n0\r\n\r\n", FORM, "Transfer-Encoding: chunked");
    assertSame("POST /", "name=Zo%EB", FORM + "; charset=ISO-8859-1");
    assertSame("POST /", "essay=" + "word+".repeat(4000), FORM);
    StringBuilder body = new StringBuilder("%40run.sh=1");
    AWKWARD.forEach(value -> body.append("&note=").append(URLEncoder.encode(value, UTF_8)));
    assertSame("POST /", body.toString(), FORM);
    assertSame("POST /", body.toString(), FORM + "; charset=UTF-8");
    assertSame("POST /", "name=Zo%C3%AB", FORM);
    if (container == Container.TOMCAT || container == Container.UNDERTOW) {
      assertSame("POST /", "name=" + URLEncoder.encode("Zoë", ISO_8859_1), FORM);
    }
  }

  @Test
  void multipartFormIsTheSame() throws Exception {
    StringBuilder body = new StringBuilder(part("page", "", "3"));
    AWKWARD.forEach(value -> body.append(part("note", "", value)));
    Random random = new Random(7);
    String letters = "a '\"\\$`!@<;,%\r\n\t\u001b\u007fé\u202e";
    for (int i = 0; i < 5; i++) {
      StringBuilder value = new StringBuilder();
      random.ints(30, 0, letters.length()).forEach(at -> value.append(letters.charAt(at)));
      body.append(part("note", "", value.toString()));
    }
    assertSame("POST /?page=2", body + END, MULTIPART);
  }

  @Test
  void uploadIsSaidToBeMissingAndNoLocalFileIsSent() throws Exception {
    String photo = part("photo$(touch ran)", "; filename=\"run.sh\"", "pixels");
    assertThat(replay("POST /", part("item", "", "kettle") + photo + END, MULTIPART))
        .containsEntry("$item", "[kettle]");
    assertThat(command)
        .startsWith("# Uploads are not kept: photo__touch ran_. Add each with -F name=@file\n")
        .doesNotContain("run.sh");
  }

  @Test
  void bodyThatIsNotKeptIsSaidToBeMissing() throws Exception {
    String json = "Content-Type: application/json";
    assertThat(replay("PUT /", "{\"id\":7}", json))
        .containsEntry("line", "PUT /")
        .containsEntry("content-type", "[application/json]")
        .containsEntry("body", "");
    assertThat(command).startsWith("# The body of 8 bytes is missing");
    replay("POST /", "2\r\n{}\r\n0\r\n\r\n", json, "Transfer-Encoding: chunked");
    assertThat(command).startsWith("# The body is missing");
  }

  @Test
  void valueThatCannotBeSentWholeIsLeftOutAndNamed() throws Exception {
    assertThat(replay("POST /", "essay=" + "word+".repeat(9000) + "&item=kettle", FORM))
        .containsEntry("$item", "[kettle]")
        .doesNotContainKey("$essay");
    assertThat(command).startsWith("# Left out, as too long or not fit for a command: essay\n");
    replay("POST /", part("zero", "", "a\0b") + part("a=b", "", "c") + END, MULTIPART);
    assertThat(command.lines().findFirst().orElseThrow()).contains("Left out", "zero", "a_b");
  }

  @Test
  void secretsAreMaskedAndSaidToBe() throws Exception {
    assertThat(
            replay(
                "POST /?token=" + SECRET + "1",
                "password=" + SECRET + "%262&again=" + SECRET + "%262&item=kettle",
                FORM,
                "Authorization: Bearer " + SECRET + "3",
                "Cookie: sid=" + SECRET + "4"))
        .containsEntry("$password", "[********]")
        .containsEntry("$item", "[kettle]");
    assertThat(command).startsWith("# Secrets are masked").doesNotContain(SECRET);
  }
}
