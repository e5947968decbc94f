package com.example.bench;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import dev.mishap.cli.MishapCli;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Whole processes. Each has only the jars that it needs, and no logback.xml. */
final class CliRows {
  private static final String MISHAP = ClassPaths.CORE + "|mishap-cli|picocli|slf4j-api|jspecify";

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
    new Comparison(
            "Command that succeeds, against picocli with only its own jar",
            " ms",
            "at most 1.10x",
            3,
            100)
        .run(
            () -> time(classes, MISHAP, Wrapped.class), () -> time(classes, "picocli", Bare.class));
    new Comparison("The same, with the same class path", " ms", "at most 1.05x", 3, 100)
        .run(() -> time(classes, MISHAP, Wrapped.class), () -> time(classes, MISHAP, Bare.class));
  }

  private static double time(Path classes, String jars, Class<?> main) throws Exception {
    String classPath = classes + File.pathSeparator + ClassPaths.only(jars);
    ProcessBuilder command =
        Comparison.java(classPath, main, "world")
            .redirectErrorStream(true)
            .redirectOutput(Comparison.LOG.toFile());
    long start = System.nanoTime();
    int exitCode = command.start().waitFor();
    double millis = (System.nanoTime() - start) / 1e6;
    if (exitCode != 0 || !Files.readString(Comparison.LOG).contains("Hello")) {
      throw new IllegalStateException(Files.readString(Comparison.LOG));
    }
    return millis;
  }

  @Command(name = "greet", mixinStandardHelpOptions = true)
  static final class Greet implements Runnable {
    @Parameters String name = "";

    @Override
    public void run() {
      System.out.println("Hello, " + name);
    }
  }

  static final class Bare {
    public static void main(String[] args) {
      System.exit(new CommandLine(new Greet()).execute(args));
    }
  }

  static final class Wrapped {
    public static void main(String[] args) {
      MishapCli.of(Mishap.create()).run(new CommandLine(new Greet()), args);
    }
  }
}
