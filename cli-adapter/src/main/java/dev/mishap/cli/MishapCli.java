package dev.mishap.cli;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.Registration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * Runs a command, reports its failure on standard error, and gives the exit code.
 *
 * <pre>{@code
 * MishapCli.of(mishap).run(new CommandLine(app), args);
 * MishapCli.of(mishap).run(() -> work(args));
 * }</pre>
 *
 * <p>Immutable and thread-safe. {@code run} owns the process: it installs the uncaught-exception
 * handler, ends the process with 141 when the reader of standard output leaves, and exits. {@code
 * execute} touches nothing global and exits nothing.
 */
public final class MishapCli {
  /** The body of a main method. */
  @FunctionalInterface
  public interface Main {
    /** Does the work. */
    void run() throws Exception;
  }

  private final Mishap mishap;

  private MishapCli(Mishap mishap) {
    this.mishap = mishap;
  }

  /** Returns the adapter for this handler. */
  public static MishapCli of(Mishap mishap) {
    return new MishapCli(requireNonNull(mishap, "mishap"));
  }

  /**
   * Executes a picocli command, and exits. A returned code outside 0 to 255 becomes 1. If the JVM
   * is ending already, as after Ctrl-C, it returns or throws instead, and the exit code is the
   * signal's.
   */
  public void run(CommandLine command, String... args) {
    int code = asProcess(new PicocliInvocation(command, args));
    try {
      Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
    } catch (IllegalStateException shuttingDown) {
      // System.exit would block for ever, and a hook may be waiting for this thread.
      return;
    }
    System.exit(code);
  }

  /** Runs a main, and exits if it fails. If it succeeds this returns, so its threads live on. */
  public void run(Main main) {
    asProcess(new Invocation.Plain(main));
  }

  /** Executes a picocli command, and returns its exit code. */
  public int execute(CommandLine command, String... args) {
    return invoke(new PicocliInvocation(command, args), null);
  }

  /** Runs a main, and returns 0 or the exit code of its failure. */
  public int execute(Main main) {
    return invoke(new Invocation.Plain(main), null);
  }

  private int asProcess(Invocation invocation) {
    mishap.install();
    invocation.ownProcess();
    int code = invoke(invocation, StandardOutput.watch(mishap));
    mishap.flush();
    return code;
  }

  /** The output is null unless this call owns the process. */
  private int invoke(Invocation invocation, @Nullable StandardOutput output) {
    try (Registration work = mishap.begin()) {
      try {
        int code = invocation.call();
        if (output != null) {
          output.check();
        }
        // The system keeps eight bits, which would turn 256 into success.
        return code >= 0 && code <= 255 ? code : 1;
      } catch (Throwable e) {
        return fail(e, invocation, output);
      }
    }
  }

  private int fail(Throwable thrown, Invocation invocation, @Nullable StandardOutput output) {
    // An Error is ruled out first, as the heap may be too full to look at standard output.
    if (output != null && invocation.isException(thrown) && output.readerLeft(thrown)) {
      mishap.exit(StandardOutput.BROKEN_PIPE);
      throw endThread(thrown);
    }
    Outcome outcome = mishap.handle(thrown, invocation);
    try {
      String report = outcome.body();
      invocation.print(report.isEmpty() || report.endsWith("\n") ? report : report.concat("\n"));
    } finally {
      if (output != null) {
        mishap.exit(outcome.exitCode());
      }
    }
    if (output != null) {
      throw endThread(thrown);
    }
    return outcome.exitCode();
  }

  /**
   * Returns an exception that ends this thread without a second report, for when the JVM is already
   * shutting down. The code after {@code run} must not go on as if the command had succeeded, and
   * blocking could hang a shutdown hook that waits for this thread.
   */
  private static IllegalStateException endThread(Throwable thrown) {
    Thread.currentThread().setUncaughtExceptionHandler((thread, reported) -> {});
    return new IllegalStateException("The command failed while the JVM was ending", thrown);
  }
}
