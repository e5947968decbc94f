package com.example.services;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;

/** One of the two services, in a JVM of its own. */
final class Service implements AutoCloseable {
  private static final Duration LONGEST_START = Duration.ofMinutes(5);

  private final String name;
  private final int port;
  private final Path log;
  private final Process process;

  /**
   * Starts the process, and does not wait for it.
   *
   * @param module the service's folder, which Maven has built
   * @param withMishap whether the starter and its ports stay on the class path. Core and the client
   *     always do, for the services' own exceptions.
   * @param options for the JVM, such as {@code -Dinventory.url=...}
   */
  Service(Path module, Path log, boolean withMishap, List<String> options) throws IOException {
    this.name = requireNonNull(module.getFileName()).toString();
    this.log = log;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      this.port = free.getLocalPort();
    }
    String libraries = Files.readString(module.resolve("target/classpath")).strip();
    StringJoiner classPath = new StringJoiner(File.pathSeparator);
    classPath.add(module.resolve("target/classes").toString());
    for (String jar : libraries.split(File.pathSeparator, -1)) {
      if (withMishap || !new File(jar).getName().matches("mishap-(?!services|core|client).*")) {
        classPath.add(jar);
      }
    }
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Dserver.port=" + port));
    command.addAll(options);
    String main = Character.toUpperCase(name.charAt(0)) + name.substring(1) + "Application";
    command.addAll(List.of("-cp", classPath.toString(), "com.example." + name + "." + main));
    this.process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  String url() {
    return "http://127.0.0.1:" + port;
  }

  /** Returns the file that has the service's standard output and standard error. */
  Path log() {
    return log;
  }

  /** Waits until the service takes requests. It asks the log, as a request would be counted. */
  void awaitStart() throws IOException, InterruptedException {
    long deadline = System.nanoTime() + LONGEST_START.toNanos();
    while (!new String(Files.readAllBytes(log), UTF_8).contains("Application in ")) {
      if (process.waitFor(100, TimeUnit.MILLISECONDS) || System.nanoTime() - deadline > 0) {
        throw new IOException("The service " + name + " did not start:\n" + Files.readString(log));
      }
    }
  }

  /** Stops it as a deploy would, so that it sends what it still holds. */
  @Override
  public void close() {
    process.destroy();
    process.onExit().completeOnTimeout(process, 1, TimeUnit.MINUTES).join().destroyForcibly();
  }
}
