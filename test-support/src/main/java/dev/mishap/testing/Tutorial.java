package dev.mishap.testing;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Follows a tutorial of the manual in an empty folder, as its reader would.
 *
 * <p>A {@code console} block has commands, each after {@code $} and before its output. In the
 * output, {@code ...} stands for any text, or for any lines if it is alone on its line. Every other
 * block is a file, which the text before it names last. A {@code diff} block changes that file.
 */
public final class Tutorial {
  /** Runs one of the page's commands, and returns what it printed. */
  public interface Terminal {
    String run(String command) throws Exception;
  }

  private static final Pattern BLOCK =
      Pattern.compile("(?ms)(?:`([^`\\n]+)`:\\n\\n)?^```(\\w+)\\n(.*?)^```");
  private static final Pattern ID = Pattern.compile(Fixtures.ID);

  private final String page;
  private final Path folder;
  private final Map<String, String> realIds = new HashMap<>();

  public Tutorial(String page, Path folder) throws IOException {
    this.page = Files.readString(Fixtures.root().resolve(page));
    this.folder = folder;
  }

  /** Takes the page's steps in their order, and fails at the first output that differs. */
  public void follow(Terminal terminal) throws Exception {
    List<MatchResult> blocks = BLOCK.matcher(page).results().toList();
    assertTrue(blocks.size() > 0, "The page has no code blocks");
    for (MatchResult block : blocks) {
      String text = block.group(3);
      switch (block.group(2)) {
        case "console" -> {
          for (String step : text.substring("$ ".length()).split("(?m)^\\$ ", -1)) {
            String[] commandAndOutput = step.split("\n", 2);
            compare(commandAndOutput[1], terminal.run(withRealIds(commandAndOutput[0])));
          }
        }
        case "diff" -> patch(folder.resolve(block.group(1)), text);
        default -> Fixtures.write(folder.resolve(block.group(1)), text);
      }
    }
  }

  /** Prepares a command for bash in the folder, with this JDK first on the path. */
  public ProcessBuilder command(String command) {
    ProcessBuilder bash = new ProcessBuilder("bash", "-c", command);
    Map<String, String> environment = bash.environment();
    environment.keySet().retainAll(List.of("PATH"));
    String jdk = Path.of(System.getProperty("java.home"), "bin").toString();
    environment.merge("PATH", jdk, (path, first) -> first + File.pathSeparator + path);
    return bash.directory(folder.toFile()).redirectErrorStream(true);
  }

  /** Runs a command that must succeed, and returns its output and errors as a terminal would. */
  public String run(String command) throws IOException, InterruptedException {
    ChildJvm.Result result = ChildJvm.run(command(command));
    assertEquals(0, result.exitCode(), command + " printed: " + result.out());
    return result.out();
  }

  private String withRealIds(String command) {
    return ID.matcher(command).replaceAll(id -> realIds.getOrDefault(id.group(), id.group()));
  }

  /** An id that the page shows twice must stand for the same real id both times. */
  private void compare(String shown, String printed) {
    String pattern = shown.lines().map(Tutorial::patternOf).collect(joining());
    Matcher output =
        Pattern.compile(pattern).matcher(printed.isBlank() ? "" : printed.strip() + "\n");
    assertTrue(output.matches(), "The page shows:\n" + shown + "The command printed:\n" + printed);
    Matcher id = ID.matcher(shown);
    for (int group = 1; id.find(); group++) {
      realIds.putIfAbsent(id.group(), output.group(group));
      assertEquals(realIds.get(id.group()), output.group(group), "The id in: " + shown);
    }
  }

  private static String patternOf(String line) {
    if (line.equals("...")) {
      return "(?:.*\n)*?";
    }
    // Each \E and \Q ends the quoted text, and begins it again.
    String quoted = "\\Q" + line.replace("...", "\\E.*\\Q") + "\\E\n";
    return ID.matcher(quoted).replaceAll(Matcher.quoteReplacement("\\E(" + ID + ")\\Q"));
  }

  private static void patch(Path file, String diff) throws IOException {
    String before = diff.replaceAll("(?m)^\\+.*\n", "").replaceAll("(?m)^[- ]", "");
    String after = diff.replaceAll("(?m)^-.*\n", "").replaceAll("(?m)^[+ ]", "");
    String text = Files.readString(file);
    assertTrue(text.contains(before), file + " does not have: " + before);
    Files.writeString(file, text.replace(before, after));
  }
}
