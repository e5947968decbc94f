package dev.mishap.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.Mishap;
import dev.mishap.exception.BusinessException;
import dev.mishap.exception.HasExitCode;
import dev.mishap.exception.TechnicalException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command that fails in whichever way it is asked to. */
@Command(name = "tool")
@SuppressWarnings("DoNotCallSuggester") // Failing is what these commands are for.
final class Tool implements Callable<Integer> {
  private static Object[] hoard;

  @Mixin MishapOptions errors;

  public static void main(String[] args) {
    MishapCli cli = MishapCli.of(Mishap.create());
    if (args.length == 1 && args[0].equals("plain")) {
      cli.run(
          () -> {
            throw new TechnicalException("A.B", "plain failure");
          });
    } else {
      cli.run(new CommandLine(new Tool()), args);
    }
  }

  @Override
  public Integer call() {
    return error();
  }

  @Command
  int error() {
    new Thread(() -> new Semaphore(0).acquireUninterruptibly()).start();
    throw new LinkageError("broken");
  }

  @Command
  void expected() {
    throw new BusinessException("ORDER.SHIPPED", "Order 7 has shipped")
        .withHint("Ask for a return");
  }

  @Command
  void crash() {
    System.out.print("partial output");
    throw new IllegalStateException(
        "Cannot log in with password=" + "hunter2".toUpperCase(Locale.ROOT),
        new IOException("Disk is full"));
  }

  @Command
  void claims(@Parameters int code) {
    class Claim extends RuntimeException implements HasExitCode {
      @Override
      public int exitCode() {
        return code;
      }
    }
    throw new Claim();
  }

  @Command
  int returns(@Parameters int code) {
    System.out.println("done");
    return code;
  }

  @Command
  void endless(@Parameters boolean direct) throws IOException {
    OutputStream out = direct ? new FileOutputStream(FileDescriptor.out) : System.out;
    while (true) {
      out.write("line\n".getBytes(UTF_8));
    }
  }

  /** Writes more than a pipe holds. */
  @Command
  void lines(@Parameters boolean direct) throws IOException {
    OutputStream out = direct ? new FileOutputStream(FileDescriptor.out) : System.out;
    for (int i = 0; i < 100_000; i++) {
      out.write("line\n".getBytes(UTF_8));
    }
  }

  @Command
  void feeds() throws IOException {
    System.out.print("partial output");
    // The child lives on, or the JDK would close the pipe before a write could break it.
    Process child = new ProcessBuilder("sh", "-c", "exec sleep 60 <&-").start();
    try {
      while (true) {
        child.getOutputStream().write(new byte[10_000]);
      }
    } finally {
      child.toHandle().destroy();
    }
  }

  @Command
  void heap() {
    while (true) {
      hoard = new Object[] {hoard};
    }
  }
}
