package dev.mishap.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Small things that tests in several modules need. */
public final class Fixtures {
  /** Matches an incident id. */
  public static final String ID =
      "[0-9a-f]{8}-[0-9a-f]{4}-7[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}";

  /** Text that tries to be markup, a header, a log line and a terminal command at once. */
  public static final String HOSTILE =
      "<script>alert('x')</script> caf\u00e9 \0 \ud800 \r\nFORGED: line \u001b[31m ]]> {} {{x}} \"";

  private Fixtures() {}

  /** Returns the first incident id in a text. */
  public static String idIn(String text) {
    Matcher matcher = Pattern.compile(ID).matcher(text);
    if (!matcher.find()) {
      throw new AssertionError("No incident id in: " + text);
    }
    return matcher.group();
  }

  /** Returns the project's top folder. */
  public static Path root() {
    return Path.of(System.getProperty("project.root"));
  }

  /** Returns a loopback port that nothing listens on. */
  public static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns what an action writes to standard error. */
  public static String standardErrorOf(Runnable action) {
    PrintStream original = System.err;
    ByteArrayOutputStream captured = new ByteArrayOutputStream();
    System.setErr(new PrintStream(captured, true, UTF_8));
    try {
      action.run();
    } finally {
      System.setErr(original);
    }
    return captured.toString(UTF_8);
  }

  /** Deletes a folder with all that is in it. */
  public static void delete(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  /** Writes a file, and the folders above it. */
  public static Path write(Path file, String text) throws IOException {
    Files.createDirectories(requireNonNull(file.getParent()));
    return Files.writeString(file, text);
  }
}
