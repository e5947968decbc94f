package dev.mishap.jaxrs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.acme.Failures;
import com.acme.Shop;
import dev.mishap.Mishap;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.LogCapture;
import jakarta.ws.rs.RuntimeType;
import jakarta.ws.rs.client.ClientBuilder;
import jakarta.ws.rs.core.Configuration;
import jakarta.ws.rs.core.FeatureContext;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What happens on a version of an implementation or a server that has changed its insides. */
@Tag("ci")
class ChangedVendorTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  @TempDir Path folder;

  private final ChildJvm child = new ChildJvm(ChangedVendorTest.class);

  /** Fails in each way twice, and prints what the client and the callbacks got. */
  public static void main(String[] args) {
    try {
      if (args.length > 0) {
        JerseyServersTest.Jersey.onNetty(port -> transfer(new Site(port)));
        System.out.println("stopped");
        return;
      }
      Site site = Server.TOMCAT.running(App.PLAIN);
      for (int i = 1; i <= 2; i++) {
        Site.Reply reply = site.get("/callback/ruled");
        System.out.println("answer " + reply.status() + " " + reply.json().get("code").asText());
        Logs.waitUntil(() -> !Shop.COMPLETIONS.isEmpty());
        System.out.println("callback heard " + Shop.COMPLETIONS.remove());
        System.out.println("mapper said " + site.get("/throw/418").body());
        transfer(site);
      }
    } catch (Throwable e) {
      System.out.println(e);
    } finally {
      System.exit(0);
    }
  }

  private static void transfer(Site site) {
    try {
      site.call("POST", "/stream?bytes=100000", null, "Fail-With", "bug");
      System.out.println("transfer ended");
    } catch (IOException e) {
      System.out.println("transfer aborted");
    }
  }

  @Test
  void nothingIsWarnedOfOnTheVersionsThatAreKnown() throws Exception {
    assertThat(child.run().out())
        .contains("answer 404 order.missing", "callback heard a failure", "transfer aborted")
        .doesNotContain("WARN dev.mishap.jaxrs");
  }

  @Test
  void changedJerseyStillAnswersAndWarnsOnceOfEachLoss() throws Exception {
    assumeTrue(Implementation.IS_JERSEY);
    change(
        "jersey-server",
        "",
        Map.of(
            "Runtime$Responder",
            "Runtime$Responser",
            "completionCallbackRunner",
            "completionCallbackCaller"));
    change(
        "jersey-common",
        "org/glassfish/jersey/internal/inject/Providers.class",
        Map.of(constant("toList"), constant("toUnmodifiableList")));

    ChildJvm.Result result = child.run();

    assertThat(result.out())
        .contains("answer 404 order.missing", "mapper said narrow", "transfer aborted")
        .contains("callback heard nothing")
        .containsOnlyOnce("A CompletionCallback will get null")
        .containsOnlyOnce("A response filter that throws can keep")
        .containsOnlyOnce("Jersey may log a failure again");
    assertThat(result.err()).contains(Failures.INTERNAL);
  }

  @Test
  void changedStreamOnNettyIsEndedSoThatTheEventLoopIsFree() throws Exception {
    assumeTrue(Implementation.IS_JERSEY);
    change("jersey-netty-connector", "", Map.of(constant("queue"), constant("chunks")));

    assertThat(child.run("netty").out())
        .contains("already committed", "stopped")
        .containsOnlyOnce("cannot abort a transfer on this server");
  }

  @Test
  void resteasyThatLacksAFieldIsAnsweredThroughTheStandardApi() throws Exception {
    assumeFalse(Implementation.IS_JERSEY);
    change("resteasy-core", "", Map.of(constant("requestFilters"), constant("filterChain")));

    assertAnsweredThroughTheStandardApi("REQUEST_FILTERS");
  }

  @Test
  void resteasyThatLacksAClassIsAnsweredThroughTheStandardApi() throws Exception {
    assumeFalse(Implementation.IS_JERSEY);
    change(
        "resteasy-core",
        "",
        Map.of("ContainerResponseContextImpl", "ContainerResponseContextCore"));

    assertAnsweredThroughTheStandardApi("ContainerResponseContextImpl");
  }

  private void assertAnsweredThroughTheStandardApi(String reason) throws Exception {
    assertThat(child.run().out())
        .contains("answer 404 order.missing", "mapper said narrow", "transfer ended", reason)
        .containsOnlyOnce("answers only the failures that reach an ExceptionMapper");
  }

  @Test
  void resteasyThatHidesItsServletRequestStillAnswers() throws Exception {
    assumeFalse(Implementation.IS_JERSEY);
    change("resteasy-core", "", Map.of(constant("request"), constant("incoming")));

    assertThat(child.run().out())
        .contains("answer 404 order.missing", "transfer aborted")
        .containsOnlyOnce("RESTEasy may log an async request's failure again");
  }

  @Test
  void changedContainerLogsTheFailureOfATransferThatItCannotAbort() throws Exception {
    change("tomcat-embed-core", "", Map.of("getCoyoteResponse", "getSocketResponse"));

    assertThat(child.run().out())
        .contains("answer 404 order.missing", "transfer ended", "already committed")
        .containsOnlyOnce("cannot abort a transfer on this server");
  }

  /** A client in a package that Mishap does not know. */
  public abstract static class OtherClient extends ClientBuilder {
    public OtherClient() {}
  }

  @Test
  void unknownImplementationAndUnknownClientAreWarnedOf() throws IOException {
    Files.writeString(
        Files.createDirectories(folder.resolve("META-INF/services"))
            .resolve(ClientBuilder.class.getName()),
        OtherClient.class.getName());
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, before)) {
      thread.setContextClassLoader(loader);
      new MishapFeature(Mishap.create())
          .configure(
              returning(FeatureContext.class, returning(Configuration.class, RuntimeType.SERVER)));
    } finally {
      thread.setContextClassLoader(before);
    }

    assertThat(log.messages())
        .satisfiesExactly(
            first -> assertThat(first).contains("It cannot abort a transfer"),
            second -> assertThat(second).contains("another service's status", "OtherClient"));
  }

  private static <T> T returning(Class<T> type, Object result) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) ->
                method.getReturnType().isInstance(result) ? result : null));
  }

  /** Returns a whole name as a class file has it. Only such a name may change its length. */
  private static String constant(String name) {
    return "\1\0" + (char) name.length() + name;
  }

  /** Gives the child a copy of a jar, with texts replaced in the classes that have this prefix. */
  private void change(String artifact, String prefix, Map<String, String> texts)
      throws IOException {
    UnaryOperator<String> changed =
        text ->
            texts.keySet().stream().reduce(text, (all, old) -> all.replace(old, texts.get(old)));
    String original =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> new File(entry).getName().matches(artifact + "-\\d.*"))
            .findFirst()
            .orElseThrow();
    Path copy = Files.createTempFile(folder, "changed", ".jar");
    try (ZipFile jar = new ZipFile(original);
        ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(copy))) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        String bytes = new String(jar.getInputStream(entry).readAllBytes(), ISO_8859_1);
        out.putNextEntry(new ZipEntry(changed.apply(entry.getName())));
        out.write(
            (entry.getName().startsWith(prefix) ? changed.apply(bytes) : bytes)
                .getBytes(ISO_8859_1));
      }
    }
    child.without(new File(original).getName()).withClassPath(copy);
  }
}
