package com.example.bench;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import dev.mishap.cli.MishapCli;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Whole processes. Each has only the jars that it needs, and no logback.xml. */
final class CliRows {
  private static final String MISHAP =
      "picocli|mishap-(core|cli)|slf4j-api|jspecify|jmustache|jackson-[a-z]+-2";

  private CliRows() {}

  static void run() throws Exception {
    Path classes = Path.of("target", "cli-classes");
    Path folder = Files.createDirectories(classes.resolve("com/example/bench"));
    for (File file : requireNonNull(new File("target/classes/com/example/bench").listFiles())) {
      if (file.getName().startsWith("CliRows")) {
        Files.copy(
            file.toPath(), folder.resolve(file.getName()), StandardCopyOption.REPLACE_EXISTING);
      }
    }
    new Comparison("Command that succeeds, against bare picocli", " ms", "at most 1.05x", 3, 40)
        .run(
            () -> time(classes, MISHAP, Wrapped.class, 0),
            () -> time(classes, "picocli", Bare.class, 0));
    new Comparison(
            "The same, with Mishap's jars unused on the baseline's class path", " ms", "", 3, 40)
        .run(
            () -> time(classes, MISHAP, Wrapped.class, 0),
            () -> time(classes, MISHAP, Bare.class, 0));
    new Comparison(
            "Command that fails, against picocli and `log.error`", " ms", "at most 1.10x", 3, 40)
        .run(
            () -> time(classes, MISHAP + "|logback", Wrapped.class, 1),
            () -> time(classes, "picocli|slf4j-api|logback", Logging.class, 1));
  }

  private static double time(Path classes, String jars, Class<?> main, int exitCode)
      throws Exception {
    String classPath = classes + File.pathSeparator + Comparison.jars(jars);
    ProcessBuilder command =
        Comparison.java(classPath, main, "" + exitCode)
            .redirectErrorStream(true)
            .redirectOutput(Comparison.LOG.toFile());
    command.command().add(1, "-Djava.io.tmpdir=" + classes);
    long start = System.nanoTime();
    int actual = command.start().waitFor();
    double millis = (System.nanoTime() - start) / 1e6;
    if (actual != exitCode
        || !Files.readString(Comparison.LOG)
            .contains(exitCode == 0 ? "Hello" : "Connection reset")) {
      throw new IllegalStateException(Files.readString(Comparison.LOG));
    }
    return millis;
  }

  @Command(name = "greet", mixinStandardHelpOptions = true)
  static final class Greet implements Runnable {
    @Parameters int fail;

    @Override
    public void run() {
      if (fail == 1) {
        throw new IllegalStateException("Cannot greet", new IOException("Connection reset"));
      }
      System.out.println("Hello");
    }
  }

  static final class Bare {
    public static void main(String[] args) {
      System.exit(new CommandLine(new Greet()).execute(args));
    }
  }

  static final class Logging {
    public static void main(String[] args) {
      System.exit(
          new CommandLine(new Greet())
              .setExecutionExceptionHandler(
                  (thrown, command, parsed) -> {
                    LoggerFactory.getLogger("greet").error("Failed", thrown);
                    return 1;
                  })
              .execute(args));
    }
  }

  static final class Wrapped {
    public static void main(String[] args) {
      MishapCli.of(Mishap.create()).run(new CommandLine(new Greet()), args);
    }
  }
}
