package dev.mishap.fuzz;

import dev.mishap.Mishap;
import dev.mishap.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Any settings file is taken, or refused with a message that names it or one of its keys. */
public final class SettingsTarget {
  private static final Path FILE = Path.of("target", "fuzzed.properties");

  private SettingsTarget() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    Files.write(FILE, input);
    Fixtures.standardErrorOf(SettingsTarget::build);
  }

  private static void build() {
    try {
      Mishap.builder().set("mishap.config", FILE.toString()).debug(false).build();
    } catch (IllegalArgumentException e) {
      String message = String.valueOf(e.getMessage());
      if (!message.contains("fuzzed.properties") && !message.contains("mishap.")) {
        throw new AssertionError("The refusal names no source", e);
      }
    }
  }
}
