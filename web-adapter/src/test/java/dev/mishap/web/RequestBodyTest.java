package dev.mishap.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;
import static org.awaitility.Awaitility.await;

import dev.mishap.exception.HttpException;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRegistration;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The request's body reaches the application whole, and its faults are laid at the right door. */
class RequestBodyTest extends FilteredServer {
  private static final String MULTIPART = "multipart/form-data; boundary=b";
  private static final String FORM = "application/x-www-form-urlencoded";
  private static final Routes.Route PARTS = (in, out) -> in.getParts();
  private static final Routes.Route PARAMETER = (in, out) -> in.getParameter("a");
  private static final Routes.Route STREAM = (in, out) -> in.getInputStream().readAllBytes();

  @TempDir Path folder;

  @Test
  void readerKeepsItsPlaceAcrossAnAsyncDispatch() throws Exception {
    start();
    String path =
        routes.add(
            (in, out) -> {
              if (in.getDispatcherType() == DispatcherType.REQUEST) {
                in.getReader().readLine();
                in.startAsync().dispatch();
              } else {
                out.getWriter().print(in.getReader().lines().collect(Collectors.joining()));
              }
            });
    assertThat(server.send("POST", path, "first\n" + "line\n".repeat(3000)).body())
        .isEqualTo("line".repeat(3000));
  }

  @Test
  void streamReadsIntoABuffer() throws Exception {
    assumeThat(container).isNotEqualTo(Container.UNDERTOW);
    start();
    String path =
        routes.add(
            (in, out) -> out.getWriter().print(in.getInputStream().read(ByteBuffer.allocate(1))));
    assertThat(server.send("POST", path, "body").body()).isEqualTo("1");
  }

  @Test
  void partsWithoutASetUpAreTheServersFault() throws Exception {
    start();
    assertAnswer(post(routes.add(PARTS), MULTIPART, file(10)), 500, "ERROR");
  }

  @Test
  void unusableTemporaryFolderIsTheServersFault() throws Exception {
    // Jetty creates a missing folder, which it cannot under a file.
    startUploads(Files.createFile(folder.resolve("file")).resolve("missing"), -1, -1);
    assertAnswer(post(routes.add(PARTS), MULTIPART, file(5000)), 500, "ERROR");
    assertAnswer(post(routes.add(PARAMETER), MULTIPART, file(5000)), 500, "ERROR");
  }

  @Test
  void missingTemporaryFolderIsTheServersFault() throws Exception {
    assumeThat(container).as("the others create it").isEqualTo(Container.TOMCAT);
    startUploads(folder.resolve("missing"), -1, -1);
    assertAnswer(post(routes.add(PARTS), MULTIPART, file(5000)), 500, "ERROR");
  }

  @Test
  void uploadOverALimitIs413() throws Exception {
    startUploads(folder, 1000, 4000);
    Routes.Route wrapping =
        (in, out) -> {
          try {
            in.getPart("a");
          } catch (Exception e) {
            throw new RuntimeException(e);
          }
        };
    for (Routes.Route route : List.of(PARTS, PARAMETER, wrapping)) {
      assertAnswer(post(routes.add(route), MULTIPART, file(2000)), 413, "INFO");
      String many = file(900).replace("--b--\r\n", "").repeat(6) + "--b--\r\n";
      assertClientsFault(postChunked(routes.add(route), MULTIPART, many), 413);
    }
  }

  @Test
  void formOverTheContainersLimitIs413() throws Exception {
    start();
    String large = "a=" + "x".repeat(2_200_000);
    assertClientsFault(postChunked(routes.add(PARAMETER), FORM, large), 413);
    if (container != Container.UNDERTOW) {
      // Undertow refuses a declared length over its limit before any filter.
      assertAnswer(post(routes.add(PARAMETER), FORM, large), 413, "INFO");
    }
  }

  @Test
  void malformedPartsAre400() throws Exception {
    startUploads(folder, -1, -1);
    assertAnswer(post(routes.add(PARTS), "text/plain", "no parts"), 400, "INFO");
    assertAnswer(post(routes.add(PARTS), MULTIPART, file(10).substring(0, 80)), 400, "INFO");
  }

  @Test
  void applicationsOwnExceptionAroundAnInputFaultKeepsItsStatusOrRule() throws Exception {
    class Rejected extends RuntimeException {
      Rejected(Throwable cause) {
        super(cause);
      }
    }
    class Ruled extends Rejected {
      Ruled(Throwable cause) {
        super(cause);
      }
    }
    builder.on(Ruled.class, rule -> rule.status(409));
    startUploads(folder, 1000, -1);
    String path =
        routes.add(
            (in, out) -> {
              try {
                in.getParts();
              } catch (Exception e) {
                throw switch (in.getQueryString()) {
                  case "status" -> new HttpException(422, "Too big", e);
                  case "rule" -> new Ruled(e);
                  default -> new Rejected(e);
                };
              }
            });
    assertAnswer(post(path + "?status", MULTIPART, file(2000)), 422, "INFO");
    assertAnswer(post(path + "?rule", MULTIPART, file(2000)), 409, "INFO");
    assertAnswer(post(path + "?neither", MULTIPART, file(2000)), 413, "INFO");
  }

  @Test
  void cutUploadIsTheClientsFault() throws Exception {
    startUploads(folder, -1, -1);
    Routes.Route reader = (in, out) -> in.getReader().lines().forEach(line -> {});
    // Undertow's reader and form parser take a cut body for a whole one, so nothing fails.
    for (Routes.Route route :
        container == Container.UNDERTOW
            ? List.of(STREAM, PARTS)
            : List.of(STREAM, reader, PARTS, PARAMETER)) {
      String type = route == PARAMETER ? FORM : MULTIPART;
      try (Socket socket =
          server.open(head(routes.add(route), type, 5000) + file(10).substring(0, 80))) {
        socket.shutdownOutput();
        assertClientsFault(Wire.finish(socket), 400);
      }
    }
  }

  @Test
  void resetDuringAnUploadIsTheClientsFault() throws Exception {
    start();
    Routes.Route reader = (in, out) -> in.getReader().lines().forEach(line -> {});
    for (Routes.Route route : List.of(STREAM, reader)) {
      CompletableFuture<Boolean> reading = new CompletableFuture<>();
      String path =
          routes.add(
              (in, out) -> {
                reading.complete(true);
                route.serve(in, out);
              });
      try (Socket socket = server.open(head(path, "text/plain", 5000) + "line\n")) {
        reading.get(20, TimeUnit.SECONDS);
        socket.setSoLinger(true, 0);
      }
      assertLoggedOnce("DEBUG");
    }
  }

  @Test
  void tooManyParametersAreTheClientsFault() throws Exception {
    start();
    String form =
        IntStream.range(0, 11_000).mapToObj(i -> "p" + i + "=").collect(Collectors.joining("&"));
    assertClientsFault(post(routes.add(PARAMETER), FORM, form), 413);
  }

  @Test
  void stalledUploadIs408() throws Exception {
    start(
        Container.Site.PLAIN.withIdle(Duration.ofMillis(500)),
        context -> allowUploads(context, folder, -1, -1));
    for (Routes.Route route : List.of(STREAM, PARTS)) {
      try (Socket socket = server.open(head(routes.add(route), MULTIPART, 5000) + "--b\r\n")) {
        assertClientsFault(Wire.parse(Wire.readOne(socket)), 408);
      }
    }
  }

  @Test
  void cutUploadThatTheApplicationCatchesShowsNoContainerPage() throws Exception {
    assumeThat(container).isEqualTo(Container.TOMCAT);
    start();
    for (Routes.Route then :
        List.<Routes.Route>of((in, out) -> {}, (in, out) -> out.sendError(400))) {
      String path =
          routes.add(
              (in, out) -> {
                try {
                  STREAM.serve(in, out);
                } catch (IOException e) {
                  then.serve(in, out);
                }
              });
      try (Socket socket = server.open(head(path, FORM, 5000) + "short")) {
        socket.shutdownOutput();
        Wire wire = Wire.finish(socket);
        assertThat(wire.status()).isEqualTo(400);
        assertThat(wire.body()).contains("urn:uuid:");
      }
    }
  }

  @Test
  void readingAClosedStreamIsTheServersFault() throws Exception {
    assumeThat(container).isIn(Container.TOMCAT, Container.UNDERTOW);
    start();
    String path =
        routes.add(
            (in, out) -> {
              in.getInputStream().close();
              try {
                STREAM.serve(in, out);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
    assertAnswer(post(path, "text/plain", "body"), 500, "ERROR");
  }

  @Test
  void answerBeforeTheBodyHasComeKeepsTheConnectionOrSaysThatItCloses() throws Exception {
    start();
    for (String path :
        List.of(
            routes.add((in, out) -> out.sendError(401)),
            routes.add(
                (in, out) -> {
                  in.getInputStream().read();
                  throw HttpException.unauthorized("Who?");
                }))) {
      try (Socket socket = server.open(head(path, "text/plain", 10) + "early")) {
        Wire wire = Wire.parse(Wire.readOne(socket));
        assertAnswer(wire, 401, "INFO");
        if (container.name().startsWith("JETTY")) {
          assertThat(wire.header("Connection")).isEqualTo("close");
        } else {
          assertThat(wire.header("Connection")).isNotEqualTo("close");
          socket.getOutputStream().write("later".getBytes(UTF_8));
          assertThat(Wire.finish(socket).reused()).isTrue();
        }
      }
    }
  }

  @Test
  void answerToABodyThatMayNeverComeOrEndSaysThatTheConnectionCloses() throws Exception {
    start();
    String path = routes.add((in, out) -> out.sendError(401));
    for (String framing :
        List.of("Transfer-Encoding: chunked", "Expect: 100-continue\r\nContent-Length: 10")) {
      try (Socket socket =
          server.open(head(path, "text/plain", 0).replace("Content-Length: 0", framing))) {
        socket.shutdownOutput();
        assertThat(Wire.readToEnd(socket)).contains("HTTP/1.1 401", "Connection: close");
      }
    }
  }

  /** NTLM and Negotiate, for example, need the connection that carried their 401. */
  @Test
  void answerToAnUnreadBodyThatHasComeKeepsTheConnection() throws Exception {
    start();
    for (String path :
        List.of(
            routes.add((in, out) -> out.sendError(401)),
            routes.throwing(HttpException.unauthorized("Who?")))) {
      try (Socket socket = server.open(head(path, "text/plain", 4) + "body")) {
        Wire wire = Wire.finish(socket);
        assertAnswer(wire, 401, "INFO");
        assertThat(wire.reused()).as("%s", wire).isTrue();
      }
    }
  }

  @Test
  void sendErrorLeavesTheBodyReadableAndKeepsItsStatusIfABugFollows() throws Exception {
    start();
    String path =
        routes.add(
            (in, out) -> {
              out.sendError(401);
              throw new IllegalStateException("Read " + in.getReader().readLine());
            });
    assertThat(postChunked(path, "text/plain", "the body").status()).isEqualTo(401);
    await().until(() -> log.events().size() == 2);
    assertThat(log.text()).contains("sendError(401)", "Read the body");
  }

  @Test
  void answerAfterTheWholeBodyKeepsTheConnection() throws Exception {
    start();
    Routes.Route reader = (in, out) -> in.getReader().lines().forEach(line -> {});
    Routes.Route exactly = (in, out) -> in.getInputStream().readNBytes(new byte[3], 0, 3);
    for (Routes.Route read : List.of(STREAM, exactly, reader, PARAMETER)) {
      String path =
          routes.add(
              (in, out) -> {
                read.serve(in, out);
                out.sendError(409);
              });
      Wire wire = post(path, FORM, "a=1");
      assertAnswer(wire, 409, "INFO");
      assertThat(wire.reused()).as("%s", wire).isTrue();
    }
  }

  /** Undertow, and Tomcat for a form, hang up before anyone can answer. */
  private void assertClientsFault(Wire wire, int status) {
    await().until(() -> !log.events().isEmpty());
    String level = log.only().getLevel().toString();
    assertThat(level).as(log.text()).isIn("DEBUG", "INFO");
    if (wire.head().get(0).isEmpty()) {
      assertThat(container).as("unanswered").isIn(Container.UNDERTOW, Container.TOMCAT);
      assertThat(log.text()).contains(status == 413 ? "-> 413" : "-> 40");
      log.clear();
    } else {
      assertAnswer(wire, status, level);
    }
  }

  private void startUploads(Path location, long file, long request) throws Exception {
    start(Container.Site.PLAIN, context -> allowUploads(context, location, file, request));
  }

  private static void allowUploads(ServletContext context, Path location, long file, long request) {
    ((ServletRegistration.Dynamic) context.getServletRegistration("routes"))
        .setMultipartConfig(new MultipartConfigElement(location.toString(), file, request, 1));
  }

  private Wire post(String path, String type, String body) throws IOException {
    return send(head(path, type, body.length()), body);
  }

  private Wire postChunked(String path, String type, String body) throws IOException {
    return send(
        head(path, type, 0).replace("Content-Length: 0", "Transfer-Encoding: chunked"),
        "%x\r\n%s\r\n0\r\n\r\n".formatted(body.length(), body));
  }

  private Wire send(String head, String body) throws IOException {
    try (Socket socket = server.open(head)) {
      try {
        socket.getOutputStream().write(body.getBytes(UTF_8));
      } catch (SocketException refusedEarly) {
        // The answer has come all the same.
      }
      return Wire.finish(socket);
    }
  }

  private static String head(String path, String type, int length) {
    return "POST %s HTTP/1.1\r\nHost: localhost\r\nContent-Type: %s\r\nContent-Length: %d\r\n\r\n"
        .formatted(path, type, length);
  }

  private static String file(int size) {
    return "--b\r\nContent-Disposition: form-data; name=\"a\"; filename=\"a.txt\"\r\n\r\n"
        + "x".repeat(size)
        + "\r\n--b--\r\n";
  }
}
