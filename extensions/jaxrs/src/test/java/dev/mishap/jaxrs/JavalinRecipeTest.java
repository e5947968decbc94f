package dev.mishap.jaxrs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.Failures;
import dev.mishap.Mishap;
import dev.mishap.jaxrs.Site.Reply;
import dev.mishap.testing.Fixtures;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.http.NotFoundResponse;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compiles the recipe as the manual shows it, and runs it. */
class JavalinRecipeTest {
  private static final Queue<String> ACCESSES = new ConcurrentLinkedQueue<>();
  private static Javalin javalin;
  private static Site site;

  @RegisterExtension final Logs log = new Logs();

  @BeforeAll
  static void start(@TempDir File folder) throws Exception {
    Matcher sample =
        Pattern.compile("(?s)```java\\R(.*?)```")
            .matcher(Files.readString(Fixtures.root().resolve("docs/javalin.md")));
    assertThat(sample.find()).isTrue();
    String source =
        Fixtures.write(folder.toPath().resolve("ErrorHandling.java"), sample.group(1)).toString();
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-cp",
                    System.getProperty("java.class.path"),
                    source))
        .isZero();
    try (URLClassLoader loader =
        new URLClassLoader(
            new URL[] {folder.toURI().toURL()}, JavalinRecipeTest.class.getClassLoader())) {
      Method install =
          loader.loadClass("ErrorHandling").getMethod("install", JavalinConfig.class, Mishap.class);
      javalin = Javalin.create(config -> configure(config, install)).start("127.0.0.1", 0);
    }
    site = new Site(javalin.port());
  }

  private static void configure(JavalinConfig config, Method install) {
    try {
      install.invoke(null, config, App.PLAIN.mishap());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("The recipe could not be called", e);
    }
    config.requestLogger.http(
        (ctx, millis) ->
            ACCESSES.add(ctx.path() + " " + ctx.statusCode() + " " + ctx.queryString()));
    config.routes.before(ctx -> ctx.header("Access-Control-Allow-Origin", "*"));
    config.routes.exception(Failures.Mapped.class, (e, ctx) -> ctx.status(e.status).result("own"));
    config.routes.get("/ok", ctx -> ctx.result("fine"));
    config.routes.get(
        "/gone",
        ctx -> {
          throw new NotFoundResponse("gone");
        });
    config.routes.post("/sync/{name}", ctx -> fail(ctx.result("half")));
    config.routes.post("/async/{name}", ctx -> ctx.async(() -> fail(ctx)));
    config.routes.post(
        "/future/{name}", ctx -> ctx.future(() -> CompletableFuture.runAsync(() -> fail(ctx))));
  }

  private static void fail(io.javalin.http.Context ctx) {
    if (ctx.queryParam("commit") != null) {
      try {
        ctx.outputStream().write(new byte[100_000]);
        ctx.res().flushBuffer();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    throw Failures.raise(ctx.pathParam("name"));
  }

  @AfterAll
  static void stop() {
    javalin.stop();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/sync/", "/async/", "/future/"})
  void failureGetsItsRulesAnswer(String path) throws IOException {
    for (var expected :
        new TreeMap<>(Map.of("bug", 500, "checked", 500, "error", 500, "ruled", 404, "busy", 429))
            .entrySet()) {
      Reply reply = site.call("POST", path + expected.getKey(), null);
      log.assertAnswered(reply, expected.getValue());
      assertThat(reply.values("Access-Control-Allow-Origin")).containsExactly("*");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"/sync/", "/async/", "/future/"})
  void failureAfterTheCommitAbortsTheTransfer(String path) {
    assertThatThrownBy(() -> site.call("POST", path + "bug?commit=yes", null))
        .isInstanceOf(IOException.class);
    assertThat(log.only().getFormattedMessage()).contains(Failures.INTERNAL);
    assertThat(ACCESSES).contains(path + "bug 200 commit=yes");
    assertThat(log.ofOthers()).noneMatch(entry -> entry.contains("io.javalin"));
  }

  @Test
  void javalinsOwnAnswersStay() throws IOException {
    assertThat(site.get("/ok").body()).isEqualTo("fine");
    assertThat(site.get("/gone").body()).isEqualTo("gone");
    assertThat(site.call("POST", "/sync/418", null).body()).isEqualTo("own");
    assertThat(log.entries()).isEmpty();
  }
}
