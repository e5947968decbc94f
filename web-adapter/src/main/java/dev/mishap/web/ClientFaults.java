package dev.mishap.web;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** Remembers what the client's own streams and input threw, to tell that from a server fault. */
final class ClientFaults {
  /** An application may go on calling a broken stream, and then throw the first or the last. */
  private static final int REMEMBERED = 8;

  private enum Kind {
    WRITING,
    READING,
    PARSING
  }

  private record Fault(Kind kind, Throwable thrown) {}

  private volatile @Nullable List<Fault> faults;
  private volatile @Nullable StackTraceElement toldOfWriter;
  private volatile boolean stalled;

  /** Notes a failure to write to the client. */
  <T extends Throwable> T writing(T thrown) {
    return note(Kind.WRITING, thrown);
  }

  /** Notes a failure to read the request's body. */
  <T extends Throwable> T reading(T thrown) {
    return note(Kind.READING, thrown);
  }

  /** Notes that the container could not parse the parameters or parts. */
  <T extends Throwable> T parsing(T thrown) {
    return InputFaults.isServers(thrown) ? thrown : note(Kind.PARSING, thrown);
  }

  /** Notes a time-out that the container's exception will not mention. */
  void stalled() {
    stalled = true;
  }

  /** Notes which method the writer told of its failure, for which it has no exception. */
  void writerBroke() {
    toldOfWriter =
        StackWalker.getInstance()
            .walk(
                frames ->
                    frames
                        .filter(frame -> !frame.getMethodName().matches("writerBroke|checkError"))
                        .findFirst())
            .map(StackWalker.StackFrame::toStackTraceElement)
            .orElse(null);
  }

  /** Returns the last failure to read or parse the request. */
  @Nullable Throwable ofInput() {
    List<Fault> known = faults;
    return known == null
        ? null
        : known.stream()
            .filter(fault -> fault.kind != Kind.WRITING)
            .reduce((earlier, later) -> later)
            .map(Fault::thrown)
            .orElse(null);
  }

  /** Whether the failure is that nothing more can reach the client. */
  boolean left(Throwable thrown) {
    Fault fault = behind(thrown);
    return fault != null ? fault.kind == Kind.WRITING : relaysWriter(thrown);
  }

  /** Returns a failure that says it was the client's, or null if it was not. */
  @Nullable PortFailure blame(Throwable thrown) {
    if (left(thrown)) {
      return new PortFailure(400, "The client's connection failed", thrown, Level.DEBUG);
    }
    Fault fault = behind(thrown);
    if (fault == null) {
      return null;
    }
    int status = stalled ? 408 : InputFaults.status(fault.thrown);
    return fault.kind == Kind.READING && status != 413
        ? new PortFailure(status, "The client's connection failed", thrown, Level.DEBUG)
        : new PortFailure(
            status,
            "The request could not be parsed: " + fault.thrown.getMessage(),
            thrown,
            Level.INFO);
  }

  /**
   * Whether the application or its framework has put a fault of the input in an exception of its
   * own, which may have a rule or a status.
   */
  boolean reworded(Throwable thrown) {
    Fault fault = behind(thrown);
    return fault != null
        && fault.kind == Kind.PARSING
        && Causes.of(thrown).stream()
            .takeWhile(link -> link != fault.thrown)
            .anyMatch(link -> !link.getClass().getName().matches("(java|jakarta\\.servlet)\\..*"));
  }

  private synchronized <T extends Throwable> T note(Kind kind, T thrown) {
    List<Fault> known = faults;
    Stream<Fault> kept = known == null ? Stream.empty() : known.stream().limit(REMEMBERED);
    faults = Stream.concat(kept, Stream.of(new Fault(kind, thrown))).toList();
    return thrown;
  }

  private @Nullable Fault behind(Throwable thrown) {
    List<Fault> known = faults;
    if (known != null) {
      for (Throwable link : Causes.of(thrown)) {
        for (Fault fault : known) {
          if (link == fault.thrown) {
            return fault;
          }
        }
      }
    }
    return null;
  }

  /**
   * A method that learns of the writer's failure can pass it on only as a new IOException. One that
   * is made anywhere but on the line of the check, or the next, may be a bug of its own.
   */
  private boolean relaysWriter(Throwable thrown) {
    StackTraceElement told = toldOfWriter;
    if (told == null) {
      return false;
    }
    Throwable root = Causes.root(thrown);
    StackTraceElement[] frames =
        root.getClass() == IOException.class ? root.getStackTrace() : new StackTraceElement[0];
    return frames.length > 0
        && frames[0].getClassName().equals(told.getClassName())
        && frames[0].getMethodName().equals(told.getMethodName())
        && told.getLineNumber() > 0
        && Set.of(0, 1).contains(frames[0].getLineNumber() - told.getLineNumber());
  }
}
