package dev.mishap.cli;

import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/**
 * A picocli mixin that adds {@code --debug} and {@code --error-format=text|json} to a command and
 * its subcommands. Not thread-safe, like the command that holds it.
 *
 * <pre>{@code
 * @Mixin MishapOptions errors;
 * }</pre>
 *
 * <p>A command that has an option of either name keeps it. There, Mishap's option is called {@code
 * --mishap-debug} or {@code --mishap-error-format}.
 */
@CommandLine.Command
public final class MishapOptions {
  private final OptionInstaller installer = new OptionInstaller();

  /** Creates the mixin. */
  public MishapOptions() {}

  /** picocli passes a mixin's hooks on to the command, unless that has its own. */
  @CommandLine.Spec
  void setOwnSpec(CommandSpec mixin) {
    installer.hookInto(mixin);
  }

  @CommandLine.Spec(CommandLine.Spec.Target.MIXEE)
  void setCommand(CommandSpec command) {
    installer.mixedInto(command);
  }

  void installIn(CommandSpec command) {
    installer.install(command);
  }
}
