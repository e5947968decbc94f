package com.example.shop;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Follows the shop's log file, as an operator would. */
final class OperatorLog {
  private int linesRead;

  OperatorLog() throws IOException {
    linesRead = lines().size();
  }

  static Path file() {
    return Path.of(System.getProperty("shop.log", "shop.log")).toAbsolutePath();
  }

  /** Returns the first line of each entry since the last call, and says if a trace follows it. */
  List<String> newEntries() throws IOException {
    List<String> lines = lines();
    List<String> entries = new ArrayList<>();
    for (int i = linesRead; i < lines.size(); i++) {
      if (isEntry(lines.get(i))) {
        entries.add(
            lines.get(i).substring("00:00:00.000 ".length())
                + (hasTrace(lines.subList(i + 1, lines.size())) ? " [+ trace]" : ""));
      }
    }
    linesRead = lines.size();
    return entries;
  }

  /** A message may have several lines too. */
  private static boolean hasTrace(List<String> following) {
    return following.stream()
        .takeWhile(line -> !isEntry(line))
        .anyMatch(line -> line.startsWith("\tat "));
  }

  private static boolean isEntry(String line) {
    return line.matches("\\d\\d:\\d\\d:\\d\\d\\.\\d{3} .*");
  }

  private static List<String> lines() throws IOException {
    return Files.exists(file()) ? Files.readAllLines(file()) : List.of();
  }
}
