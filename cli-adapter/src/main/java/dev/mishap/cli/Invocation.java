package dev.mishap.cli;

import dev.mishap.Channel;

/** One run of a command, and its channel. Made before the run, which may use up the heap. */
abstract class Invocation implements Channel {
  // Resolved now, because even that can need memory.
  private final Class<?> exception = Exception.class;

  private boolean ownsProcess;

  final void ownProcess() {
    ownsProcess = true;
  }

  @Override
  public final boolean endsProcess() {
    return ownsProcess;
  }

  /** Does the work, and returns the exit code. */
  abstract int call() throws Exception;

  final boolean isException(Throwable thrown) {
    return exception.isInstance(thrown);
  }

  void print(String report) {
    System.out.flush();
    System.err.print(report);
    System.err.flush();
  }

  @Override
  public final Kind kind() {
    return Kind.CLI;
  }

  /** A main method without picocli. */
  static final class Plain extends Invocation {
    private final MishapCli.Main main;

    Plain(MishapCli.Main main) {
      this.main = main;
    }

    @Override
    int call() throws Exception {
      main.run();
      return 0;
    }

    /** A lambda's class is named after the class that holds it. */
    @Override
    public String name() {
      String name = main.getClass().getName();
      int nested = name.indexOf('$');
      return name.substring(name.lastIndexOf('.') + 1, nested > 0 ? nested : name.length());
    }
  }
}
