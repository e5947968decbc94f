package dev.mishap.testing;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A RabbitMQ node of its own, on loopback. It can be started again after it is stopped. */
public final class LocalRabbit {
  private final int port = Fixtures.freePort();
  private final int namesPort = Fixtures.freePort();
  private final Path folder;
  private final String settings;
  private Path script =
      Path.of(System.getProperty("rabbitmq.server", "/usr/lib/rabbitmq/bin/rabbitmq-server"));
  private Map<String, String> environment = Map.of();
  private @Nullable Process names;
  private @Nullable Process node;

  /** Takes more lines for its configuration. */
  public LocalRabbit(Path folder, String settings) {
    this.folder = folder;
    this.settings = settings;
  }

  /** Uses the script that {@code rabbitmq.newest} names, if it names one. */
  public void useNewest() {
    script = Path.of(System.getProperty("rabbitmq.newest", script.toString()));
  }

  public int port() {
    return port;
  }

  /** Returns before the node takes connections. */
  public void start() throws IOException {
    // Started here, or Erlang would leave one running as a daemon.
    Path ownNames = script.resolveSibling("epmd");
    names =
        new ProcessBuilder(
                Files.exists(ownNames) ? ownNames.toString() : "epmd",
                "-port",
                "" + namesPort,
                "-address",
                "127.0.0.1")
            .start();
    ProcessBuilder builder =
        new ProcessBuilder(script.toString())
            // A node that fails to start writes its dump where it runs.
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("out").toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "HOME",
                folder.toString(),
                "ERL_EPMD_PORT",
                "" + namesPort,
                "RABBITMQ_NODENAME",
                "mishap@localhost",
                "RABBITMQ_DIST_PORT",
                "" + Fixtures.freePort(),
                "RABBITMQ_CONFIG_FILE",
                Fixtures.write(
                        folder.resolve("rabbitmq.conf"),
                        "listeners.tcp.default = 127.0.0.1:" + port + "\n" + settings)
                    .toString(),
                "RABBITMQ_MNESIA_BASE",
                folder.resolve("data").toString(),
                "RABBITMQ_LOG_BASE",
                folder.toString(),
                "RABBITMQ_ENABLED_PLUGINS_FILE",
                folder.resolve("plugins").toString(),
                "RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS",
                // By default a channel looks at its time-outs once a minute.
                "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1} -rabbit channel_tick_interval 500",
                "ERL_EPMD_ADDRESS",
                "127.0.0.1"));
    builder
        .environment()
        .merge(
            "PATH", requireNonNull(script.getParent()).toString(), (path, own) -> own + ":" + path);
    environment = builder.environment();
    node = builder.start();
  }

  public boolean isAlive() {
    return node != null && node.isAlive();
  }

  /** Returns what the node has printed. */
  public String output() throws IOException {
    return Files.readString(folder.resolve("out"));
  }

  public void stop() throws InterruptedException {
    Process node = requireNonNull(this.node);
    List<ProcessHandle> all = node.descendants().toList();
    // Not every start script passes the signal on.
    all.stream()
        .filter(process -> process.info().command().orElse("").endsWith("beam.smp"))
        .forEach(ProcessHandle::destroy);
    node.waitFor();
    requireNonNull(names).destroy();
    names.waitFor();
  }

  public void kill() throws InterruptedException {
    Process node = requireNonNull(this.node);
    List<ProcessHandle> all = node.descendants().toList();
    node.destroyForcibly();
    all.forEach(ProcessHandle::destroyForcibly);
    stop();
  }

  /** Runs {@code rabbitmqctl}. */
  public ChildJvm.Result control(String... arguments) throws IOException, InterruptedException {
    ProcessBuilder builder = new ProcessBuilder(script.resolveSibling("rabbitmqctl").toString());
    builder.command().addAll(List.of(arguments));
    builder.environment().putAll(environment);
    return ChildJvm.run(builder);
  }
}
