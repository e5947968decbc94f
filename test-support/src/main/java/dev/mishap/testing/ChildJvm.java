package dev.mishap.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs a main class in a JVM of its own, with this JVM's class path. */
public final class ChildJvm {
  /** What a finished child left. */
  public record Result(int exitCode, String out, String err) {}

  private final List<String> options =
      new ArrayList<>(List.of("-XX:TieredStopAtLevel=1", "-Xshare:auto"));
  private final Map<String, String> environment = new HashMap<>();
  private final List<String> classPath =
      new ArrayList<>(
          Arrays.asList(System.getProperty("java.class.path").split(File.pathSeparator, -1)));
  private final String main;
  private String javaHome = System.getProperty("java.home");

  public ChildJvm(String main) {
    this.main = main;
  }

  public ChildJvm(Class<?> main) {
    this(main.getName());
  }

  /** Returns this JDK, and the one that the property {@code newest.jdk} names. */
  public static List<String> jdks() {
    return Stream.of(System.getProperty("java.home"), System.getProperty("newest.jdk", ""))
        .filter(home -> !home.isEmpty())
        .distinct()
        .toList();
  }

  public ChildJvm on(String javaHome) {
    this.javaHome = javaHome;
    return this;
  }

  public ChildJvm option(String... more) {
    options.addAll(List.of(more));
    return this;
  }

  public ChildJvm env(String name, String value) {
    environment.put(name, value);
    return this;
  }

  public ChildJvm withClassPath(Path entry) {
    classPath.add(0, entry.toString());
    return this;
  }

  /** Leaves out the jars whose file names contain this. */
  public ChildJvm without(String jar) {
    classPath.removeIf(entry -> new File(entry).getName().contains(jar));
    return this;
  }

  public ProcessBuilder command(String... args) {
    List<String> command = new ArrayList<>(List.of(Path.of(javaHome, "bin", "java").toString()));
    command.addAll(options);
    command.addAll(List.of("-cp", String.join(File.pathSeparator, classPath), main));
    command.addAll(List.of(args));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.matches("MISHAP_.*|NO_COLOR|FORCE_COLOR|COLUMNS|JAVA_TOOL_OPTIONS"));
    builder.environment().putAll(environment);
    return builder;
  }

  public Result run(String... args) throws IOException, InterruptedException {
    return run(command(args));
  }

  /** Runs any command, and fails if it takes two minutes. */
  public static Result run(ProcessBuilder command) throws IOException, InterruptedException {
    Path out = Files.createTempFile("child", ".out");
    Path err = Files.createTempFile("child", ".err");
    Process process = command.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      if (!process.waitFor(2, TimeUnit.MINUTES)) {
        throw new AssertionError("The child hung. It printed: " + Files.readString(err));
      }
      return new Result(
          process.exitValue(),
          new String(Files.readAllBytes(out), UTF_8),
          new String(Files.readAllBytes(err), UTF_8));
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
      Files.delete(out);
      Files.delete(err);
    }
  }
}
