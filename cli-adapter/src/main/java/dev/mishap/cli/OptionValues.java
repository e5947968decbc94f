package dev.mishap.cli;

import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Declares Mishap's two options, and reads what was given for them. */
final class OptionValues {
  private static final String DEBUG = "--debug";
  private static final String FORMAT = "--error-format";

  /** Spelled as they are typed. */
  enum ErrorFormat {
    text,
    json
  }

  @CommandLine.Option(names = DEBUG, description = "Show a failure's causes, frames and source.")
  boolean debug;

  @CommandLine.Option(
      names = FORMAT,
      paramLabel = "text|json",
      description = "How to write a failure to standard error (default: text).")
  ErrorFormat format = ErrorFormat.text;

  static boolean asksForDebug(CommandLine command) {
    return isGiven(command, DEBUG, true);
  }

  static boolean asksForJson(CommandLine command) {
    return isGiven(command, FORMAT, ErrorFormat.json);
  }

  /** Returns the name that an option takes where the command has its usual one. */
  static String otherName(String name) {
    return "--mishap" + name.substring(1);
  }

  /** Returns Mishap's option of this usual name, under either of its names, or null. */
  static @Nullable OptionSpec find(CommandSpec command, String name) {
    for (String each : new String[] {name, otherName(name)}) {
      OptionSpec option = command.optionsMap().get(each);
      if (option != null
          && option.userObject() instanceof Field field
          && field.getDeclaringClass() == OptionValues.class) {
        return option;
      }
    }
    return null;
  }

  private static boolean isGiven(CommandLine last, String name, Object wanted) {
    boolean offered = false;
    for (CommandLine command = last; command != null; command = command.getParent()) {
      OptionSpec option = find(command.getCommandSpec(), name);
      offered |= option != null;
      if (option != null && wanted.equals(option.getValue())) {
        return true;
      }
    }
    for (CommandLine command = last; offered && command != null; command = command.getParent()) {
      if (ownOptionAgrees(command, name, wanted)) {
        return true;
      }
    }
    return false;
  }

  /** Whoever types a command's own {@code --debug} flag wants to see its failure in full too. */
  private static boolean ownOptionAgrees(CommandLine command, String name, Object wanted) {
    OptionSpec own = command.getCommandSpec().optionsMap().get(name);
    CommandLine.ParseResult parsed = command.getParseResult();
    if (own == null || parsed == null || !parsed.hasMatchedOption(own)) {
      return false;
    }
    Object value = own.getValue();
    return wanted instanceof Boolean
        ? wanted.equals(value)
        : wanted.toString().equalsIgnoreCase(String.valueOf(value));
  }
}
