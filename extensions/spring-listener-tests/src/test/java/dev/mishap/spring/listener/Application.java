package dev.mishap.spring.listener;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.ListeningApplication;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import dev.mishap.worker.Letter;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** The sample application in a JVM of its own, with sources of its own. */
final class Application implements AutoCloseable {
  static final List<String> LISTENERS =
      List.of(
          "kafka",
          "kafka.batch",
          "kafka.whole",
          "kafka.factory",
          "kafka.own",
          "kafka.retry",
          "kafka.stuck",
          "kafka.recovering",
          "kafka.tx",
          "kafka.txbatch",
          "kafka.exactly",
          "kafka.blaming",
          "rabbit",
          "rabbit.slow",
          "rabbit.number",
          "rabbit.factory",
          "rabbit.own",
          "rabbit.patient",
          "rabbit.advised",
          "rabbit.annotated",
          "rabbit.manual",
          "rabbit.batch",
          "rabbit.late",
          "rabbit.tx",
          "rabbit.quorum",
          "rabbit.managed",
          "rabbit.sending",
          "jms",
          "jms.number",
          "jms.sending",
          "jms.tx",
          "jms.managed",
          "jms.factory",
          "jms.own");

  private final Brokers brokers;
  private final List<String> classPath;
  private final String run;
  private final Path folder;
  private Process process;

  Application(Brokers brokers, Boot boot, String name) throws Exception {
    this.brokers = brokers;
    this.classPath = boot.classPath();
    this.run = boot + "." + name;
    // Kept, as its output is what explains a failed test.
    this.folder = Files.createTempDirectory(Path.of("target").toAbsolutePath(), run);
    brokers.create(LISTENERS.stream().map(this::source).toList());
    brokers.create(List.of(source("rabbit.sent")));
  }

  /** Leaves out the entries of the class path in which this is found. */
  Application without(String regex) {
    assertThat(classPath.removeIf(Pattern.compile(regex).asPredicate())).isTrue();
    return this;
  }

  /** Returns before it is ready. */
  Application start(String... properties) throws IOException {
    List<String> all = new ArrayList<>(brokers.addresses());
    all.addAll(List.of("run=" + run, "folder=" + folder, "mishap.inbox.enabled=false"));
    all.addAll(List.of(properties));
    ProcessBuilder command =
        new ChildJvm(ListeningApplication.class)
            .option("-XX:+UseSerialGC")
            .option(all.stream().map(property -> "-D" + property).toArray(String[]::new))
            .command();
    command
        .command()
        .set(command.command().indexOf("-cp") + 1, String.join(File.pathSeparator, classPath));
    process =
        command
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(folder.resolve("out").toFile()))
            .start();
    return this;
  }

  static void eventually(ThrowingRunnable assertion) {
    Awaitility.await()
        .atMost(Duration.ofSeconds(60))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(100))
        .pollInSameThread()
        .untilAsserted(assertion);
  }

  void awaitReady() throws IOException {
    eventually(() -> assertThat(!process.isAlive() || output().contains("READY")).isTrue());
    assertThat(output()).contains("READY");
  }

  /** Waits for the rebalances of the start, as each would begin Spring's count of attempts anew. */
  void awaitBothKafkaConsumers() {
    eventually(
        () -> assertThat(brokers.partitionsOfMembers(source("kafka"))).containsExactly(1, 1));
  }

  String source(String listener) {
    return run + "-" + listener;
  }

  void send(String listener, String... bodies) throws Exception {
    brokers.send(source(listener), List.of(bodies));
  }

  long left(String listener) throws Exception {
    return brokers.left(source(listener));
  }

  List<? extends Letter<?>> letters(String listener) throws IOException {
    return brokers.letters(source(listener)).letters();
  }

  List<String> letterBodies(String listener) throws IOException {
    return letters(listener).stream().map(letter -> new String(letter.payload(), UTF_8)).toList();
  }

  /** Ends the outage for the messages that have this body. */
  void heal(String body) throws IOException {
    Fixtures.write(folder.resolve(body), "");
  }

  String output() throws IOException {
    return new String(Files.readAllBytes(folder.resolve("out")), UTF_8);
  }

  List<String> lines(String part) throws IOException {
    return output().lines().filter(line -> line.contains(part)).toList();
  }

  /** Returns the body of each call of a listener. */
  List<String> calls(String listener) throws IOException {
    return words("CALL " + listener + " ", 2);
  }

  /** Returns the body of each call that succeeded. */
  List<String> done(String listener) throws IOException {
    return words("DONE " + listener + " ", 2);
  }

  /** Returns the body of each entry that a listener's transactions committed. */
  List<String> kept(String listener) throws IOException {
    return words("KEPT " + listener + " ", 2);
  }

  List<String> threads(String listener) throws IOException {
    return words("CALL " + listener + " ", 3).stream().distinct().toList();
  }

  private List<String> words(String start, int index) throws IOException {
    String output = output();
    return output
        .substring(0, output.lastIndexOf('\n') + 1)
        .lines()
        .filter(line -> line.startsWith(start))
        .map(line -> line.split(" ", 4)[index])
        .toList();
  }

  /** Ends it as a SIGTERM would. */
  void shutDown() throws IOException, InterruptedException {
    process.getOutputStream().close();
    assertThat(process.waitFor(25, TimeUnit.SECONDS)).as("it ends").isTrue();
  }

  /** Sends it a SIGKILL. */
  @Override
  public void close() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }
}
