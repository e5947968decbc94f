package dev.mishap.port;

import dev.mishap.internal.json.JsonFailure;
import dev.mishap.internal.snapshot.Causes;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/**
 * Tells whose fault a failure of one request is. The port notes here what the client's own
 * connection and input threw. A failure is the client's only if it is such an exception, or has one
 * as a cause. A broken pipe to a database has the same class and words, and stays a bug.
 *
 * <table>
 *   <caption>What an {@link HttpChannel} makes of the client's faults</caption>
 *   <tr><th>Fault</th><th>Status</th><th>Level</th></tr>
 *   <tr><td>The connection broke</td><td>400</td><td>DEBUG</td></tr>
 *   <tr><td>The client stalled</td><td>408</td><td>DEBUG, or INFO while parsing</td></tr>
 *   <tr><td>The input is over a limit</td><td>413</td><td>INFO</td></tr>
 *   <tr><td>The input is malformed</td><td>400</td><td>INFO</td></tr>
 * </table>
 *
 * <p>A failure of Jackson 2 or 3 to read the body is answered with the field that is wrong. It need
 * not be noted if the application called Jackson itself, on a stream from {@link
 * #watch(InputStream)} or on what {@link #wholeBody}, {@link #bodyStreams} and {@code bodyRead}
 * have been told of.
 *
 * <p>Thread-safe, but for {@code bodyRead}, which is called as the stream is, by one thread at a
 * time. Each method that notes an exception returns it, so that it can be thrown.
 */
public final class ClientFaults {
  /** An application may go on calling a broken stream, and then throw the first or the last. */
  private static final int FIRST_REMEMBERED = 8;

  private enum Activity {
    WRITING,
    READING,
    PARSING
  }

  private record Noted(Activity activity, Throwable thrown, int status) {}

  private volatile List<Noted> noted = List.of();
  private volatile @Nullable Predicate<Object> bodyStreams;
  private @Nullable BodySample sample;

  /** Creates the record of a request for which nothing has failed. */
  public ClientFaults() {}

  /** Notes a failure to write to the client. */
  public <T extends Throwable> T writing(T thrown) {
    return note(Activity.WRITING, thrown, 400);
  }

  /** Notes a failure to read the request's body. */
  public <T extends Throwable> T reading(T thrown) {
    return note(Activity.READING, thrown, statusForInput(thrown));
  }

  /** Notes that the request's input is malformed, too large or too slow, as the exception tells. */
  public <T extends Throwable> T parsing(T thrown) {
    return parsing(thrown, statusForInput(thrown));
  }

  /**
   * As {@link #parsing(Throwable)}, where the port knows more than the exception's class tells.
   *
   * @param status from 400 to 499
   */
  public <T extends Throwable> T parsing(T thrown, int status) {
    return note(Activity.PARSING, thrown, status);
  }

  /** Returns a stream that notes the failures of the request's body. */
  public InputStream watch(InputStream body) {
    return new WatchedInput(body, this);
  }

  /**
   * Takes the place of {@link #bodyStreams} on a server that holds the request's body in memory.
   * The supplier is called only after a parser has failed, and gives null if there is no body.
   */
  public void wholeBody(Supplier<byte @Nullable []> body) {
    bodyStreams(input -> BodySample.isWhole(body.get(), input));
  }

  /**
   * Says how to know the request's body among the streams and readers that a parser may be given.
   * The test is called only after a parser has failed.
   */
  public void bodyStreams(Predicate<Object> test) {
    bodyStreams = test;
  }

  /** Notes the next bytes of the body, so that it is known if a parser gets it as bytes or text. */
  public void bodyRead(byte[] bytes, int offset, int length) {
    if (length >= 0) {
      sample().add(bytes, offset, length);
    }
  }

  /** Notes the next characters of the body. Line ends may be left out. */
  public void bodyRead(CharSequence text) {
    sample().add(text);
  }

  /** Notes the next byte or character of the body, or does nothing for -1. Returns it. */
  public int bodyRead(int next) {
    if (next >= 0) {
      sample().add(next);
    }
    return next;
  }

  private BodySample sample() {
    if (sample == null) {
      sample = new BodySample();
    }
    return sample;
  }

  /**
   * Returns a stream that notes the failures of the response's body. Writing too much or too
   * little, or after the end, is the application's bug, and is not noted.
   *
   * @param length asked after a failure for the bytes that the body must have: 0 if it can have
   *     none, as before the headers are sent, and -1 if it can have any number
   */
  public OutputStream watch(OutputStream body, LongSupplier length) {
    return new WatchedOutput(body, length, this);
  }

  /** Returns whether the failure is that nothing more can reach the client. */
  public boolean left(Throwable thrown) {
    Noted fault = behind(thrown);
    return fault != null && fault.activity == Activity.WRITING;
  }

  /** Returns the status of a failure that is the client's fault, or else 0. */
  public int status(Throwable thrown) {
    Noted fault = behind(thrown);
    return fault == null ? 0 : fault.status;
  }

  /**
   * Returns the status from 400 to 499 that a server has put in its own exception, or else 0. Jetty
   * and Tomcat throw such exceptions, unchecked, for input that they refuse.
   */
  public static int declaredStatus(Throwable thrown) {
    for (String getter : List.of("getCode", "getErrorCode")) {
      try {
        Object code = thrown.getClass().getMethod(getter).invoke(thrown);
        return code instanceof Integer status && status / 100 == 4 ? status : 0;
      } catch (ReflectiveOperationException | LinkageError e) {
        // It has no such method.
      }
    }
    return 0;
  }

  /** Returns Jackson's failure to read this request's body, if that is behind the failure. */
  @Nullable JsonFailure unreadableBody(Throwable thrown) {
    Noted fault = behind(thrown);
    if (fault != null) {
      return fault.activity == Activity.PARSING ? JsonFailure.in(Causes.chain(fault.thrown)) : null;
    }
    JsonFailure failure = JsonFailure.in(Causes.chain(thrown));
    try {
      Object input = failure == null ? null : failure.input().get();
      return input != null && isBody(input) ? failure : null;
    } catch (RuntimeException | LinkageError unknown) {
      return null;
    }
  }

  private boolean isBody(Object input) {
    Predicate<Object> streams = bodyStreams;
    return (input instanceof WatchedInput watched && watched.notesIn(this))
        || (streams != null && streams.test(input))
        || (sample != null && sample.matches(input));
  }

  /** Returns what the incident is about: the failure itself, or a fault that stands for it. */
  Throwable subject(Throwable thrown) {
    Noted fault = behind(thrown);
    if (fault == null || (fault.activity == Activity.PARSING && isReworded(thrown, fault))) {
      return thrown;
    }
    if (fault.activity != Activity.PARSING && fault.status != 413) {
      return new ClientFault(fault.status, "The client's connection failed", thrown, Level.DEBUG);
    }
    String reason = "The request could not be parsed: " + CauseChain.message(fault.thrown);
    return new ClientFault(fault.status, reason, thrown, Level.INFO);
  }

  /** An exception of the application's or its framework's may have a rule or a status. */
  private static boolean isReworded(Throwable thrown, Noted fault) {
    return CauseChain.of(thrown).stream()
        .takeWhile(link -> link != fault.thrown)
        .anyMatch(link -> !link.getClass().getName().matches("(java|jakarta\\.servlet)\\..*"));
  }

  private synchronized <T extends Throwable> T note(Activity activity, T thrown, int status) {
    Noted last = new Noted(activity, thrown, status);
    noted = Stream.concat(noted.stream().limit(FIRST_REMEMBERED), Stream.of(last)).toList();
    return thrown;
  }

  private @Nullable Noted behind(Throwable thrown) {
    List<Noted> known = noted;
    if (!known.isEmpty()) {
      for (Throwable link : CauseChain.of(thrown)) {
        for (Noted fault : known) {
          if (link == fault.thrown) {
            return fault;
          }
        }
      }
    }
    return null;
  }

  private static int statusForInput(Throwable thrown) {
    for (Throwable link : CauseChain.of(thrown)) {
      String name = link.getClass().getSimpleName();
      if (link instanceof InterruptedIOException || name.endsWith("TimeoutException")) {
        return 408;
      }
      if (declaredStatus(link) == 413
          || name.matches(".*(TooBig|TooLarge|LimitExceeded|ParameterLimit).*")) {
        return 413;
      }
    }
    return 400;
  }
}
