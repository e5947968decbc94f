package dev.mishap.cli;

import picocli.CommandLine;

/**
 * A picocli mixin that adds {@code --debug} and {@code --error-format=text|json} to a command and
 * its subcommands. Not thread-safe, like the command that holds it.
 *
 * <pre>{@code
 * @Mixin MishapOptions errors;
 * }</pre>
 */
public final class MishapOptions {
  /** Spelled as they are typed. */
  enum ErrorFormat {
    text,
    json
  }

  @CommandLine.Option(
      names = "--debug",
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show a failure's causes, frames and source.")
  boolean debug;

  @CommandLine.Option(
      names = "--error-format",
      paramLabel = "text|json",
      scope = CommandLine.ScopeType.INHERIT,
      description = "How to write a failure to standard error (default: text).")
  ErrorFormat format = ErrorFormat.text;

  /** Creates the mixin. */
  public MishapOptions() {}
}
