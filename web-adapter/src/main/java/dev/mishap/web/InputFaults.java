package dev.mishap.web;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.FileSystemException;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;

/**
 * Tells from what a container threw why it could not read a request. The Servlet API has one
 * exception for an upload that is too large and for a servlet that is not set up for uploads.
 */
final class InputFaults {
  private static final Pattern TOO_LARGE_TYPE =
      Pattern.compile("TooBig|TooLarge|LimitExceeded|ParameterLimit");

  // Each is matched from the message's start, since what follows may quote the client.
  private static final Pattern TOO_LARGE =
      Pattern.compile(
          "(?i)max (file |memory file )?(size|length) exceeded|form (is larger|too large|with too many)"
              + "|too many (form keys|parts)|the multi-?part request contained parameter data"
              + "|more than the maximum number of request parameters");
  // Undertow's codes are for a missing multipart set-up and an unusable folder.
  private static final Pattern NOT_SET_UP =
      Pattern.compile("(?i)no multipart config|UT010057|UT000206");
  private static final Pattern FILE_ACCESS =
      Pattern.compile("java\\.io\\.\\w*File\\w*|sun\\.nio\\.fs\\..*|sun\\.nio\\.ch\\.\\w*File\\w*");

  private InputFaults() {}

  /** Returns 408, 413 or 400. */
  static int status(Throwable thrown) {
    for (Throwable link : Causes.of(thrown)) {
      if (link instanceof InterruptedIOException
          || link instanceof TimeoutException
          || link.getClass().getSimpleName().endsWith("TimeoutException")) {
        return 408;
      }
      if (statusIn(link) == 413
          || TOO_LARGE_TYPE.matcher(link.getClass().getSimpleName()).find()
          || says(TOO_LARGE, link)) {
        return 413;
      }
    }
    return 400;
  }

  /** Returns the 4xx status that an exception of Jetty's or Tomcat's carries, or 0. */
  static int statusIn(Throwable thrown) {
    for (String getter : List.of("getCode", "getErrorCode")) {
      try {
        int status = new Internals(thrown).call(getter).as(Integer.class);
        return status / 100 == 4 ? status : 0;
      } catch (ReflectiveOperationException e) {
        // It has no such method.
      }
    }
    return 0;
  }

  /** Whether the server could not have parsed a good request either. */
  static boolean isServers(Throwable thrown) {
    Throwable root = Causes.root(thrown);
    StackTraceElement[] frames = root.getStackTrace();
    String thrower = Causes.thrower(root);
    // Tomcat's messages are translated. Its request itself throws these two only for the set-up.
    boolean tomcats =
        thrower.equals("org.apache.catalina.connector.Request")
            && frames[0].getMethodName().equals("parseParts")
            && (root.getClass() == IOException.class
                || root.getClass() == IllegalStateException.class)
            && !String.valueOf(root.getMessage()).contains("maxPostSize");
    return tomcats
        || root instanceof Error
        || root instanceof FileSystemException
        || root instanceof FileNotFoundException
        || says(NOT_SET_UP, root)
        || (root instanceof IOException
            && FILE_ACCESS.matcher(thrower).matches()
            && !isSocket(frames));
  }

  /** The JDK writes to sockets with a class that is named for files. */
  private static boolean isSocket(StackTraceElement[] frames) {
    return frames.length > 1 && frames[1].getClassName().contains("Socket");
  }

  private static boolean says(Pattern pattern, Throwable thrown) {
    return pattern.matcher(String.valueOf(thrown.getMessage())).lookingAt();
  }
}
