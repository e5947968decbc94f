package dev.mishap.internal.render;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.internal.text.Text;
import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * What the reader's screen can show.
 *
 * @param width the columns, or 0 if lines may be any length
 */
public record Terminal(boolean colour, boolean unicode, int width) {
  /** For an HTTP answer, which is always UTF-8. */
  public static final Terminal REMOTE = new Terminal(false, true, 0);

  public static final String RED = "1;31";
  public static final String CYAN = "36";
  public static final String DIM = "2";
  public static final String BOLD = "1";

  private static final int NARROWEST = 40;

  /** Describes standard error. Measuring may start a process, so it is done only if asked for. */
  public static Terminal standardError(boolean measure) {
    boolean terminal = isTerminal();
    String force = variable("FORCE_COLOR");
    boolean forced = !force.isEmpty() && !force.equals("0") && !force.equals("false");
    boolean colour =
        variable("NO_COLOR").isEmpty()
            && (forced || (force.isEmpty() && terminal && !variable("TERM").equals("dumb")));
    String encoding =
        System.getProperty(
            "stderr.encoding",
            System.getProperty("sun.stderr.encoding", Charset.defaultCharset().name()));
    int width = !measure ? 0 : columns(variable("COLUMNS"));
    return new Terminal(
        colour,
        encoding.equalsIgnoreCase("UTF-8"),
        measure && terminal && width == 0 ? measure() : width);
  }

  public String paint(String style, String text) {
    return colour && !style.isEmpty() && !text.isEmpty()
        ? "\u001b[" + style + "m" + text + "\u001b[0m"
        : text;
  }

  public String glyph(String fancy, String ascii) {
    return unicode ? fancy : ascii;
  }

  /** Returns the index at which a text has filled this many columns. */
  public static int fit(String text, int columns) {
    int i = 0;
    for (int used = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
      used += columnsOf(text.codePointAt(i));
      if (used > columns) {
        break;
      }
    }
    return i;
  }

  public static int columnsOf(String text) {
    return text.codePoints().map(Terminal::columnsOf).sum();
  }

  private static int columnsOf(int c) {
    if (c < 0x300) {
      return 1;
    }
    if (Character.getType(c) == Character.NON_SPACING_MARK) {
      return 0;
    }
    return (c >= 0x2e80 && c <= 0xd7a3)
            || (c >= 0xf900 && c <= 0xfaff)
            || (c >= 0xff00 && c <= 0xff60)
            || c >= 0x1f300
        ? 2
        : 1;
  }

  @SuppressWarnings("SystemConsoleNull") // Console.isTerminal is asked too, where it exists.
  private static boolean isTerminal() {
    try {
      Path descriptor = Path.of("/proc/self/fd/2");
      if (Files.isSymbolicLink(descriptor)) {
        String device = Files.readSymbolicLink(descriptor).toString();
        return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
      }
      // From Java 22 there may be a console even when the streams are redirected.
      java.io.Console console = System.console();
      if (console == null
          || (Runtime.version().feature() >= 22
              && !(Boolean) java.io.Console.class.getMethod("isTerminal").invoke(console))) {
        return false;
      }
      // The console speaks for standard output only, so check that standard error is a character
      // device.
      return File.separatorChar == '\\'
          ? !variable("WT_SESSION").isEmpty()
          : ((Integer) Files.getAttribute(Path.of("/dev/fd/2"), "unix:mode") & 0xf000) == 0x2000;
    } catch (IOException | ReflectiveOperationException | RuntimeException e) {
      return false;
    }
  }

  private static int measure() {
    try {
      Process stty = new ProcessBuilder("stty", "size").redirectInput(new File("/dev/tty")).start();
      List<String> size =
          stty.waitFor(500, TimeUnit.MILLISECONDS)
              ? Text.split(new String(stty.getInputStream().readAllBytes(), UTF_8), ' ')
              : List.of();
      stty.destroy();
      if (size.size() == 2 && columns(size.get(1)) > 0) {
        return columns(size.get(1));
      }
    } catch (IOException e) {
      // No stty, as on Windows.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return 80;
  }

  private static int columns(String text) {
    return !text.isEmpty() && text.matches("[1-9]\\d{0,3}")
        ? Math.max(NARROWEST, Integer.parseInt(text))
        : 0;
  }

  private static String variable(String name) {
    return requireNonNullElse(System.getenv(name), "");
  }
}
