package dev.mishap.cli;

import dev.mishap.Format;
import dev.mishap.Rule;
import dev.mishap.exception.HasExitCode;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/**
 * Does what {@link CommandLine#execute} does, with the command's own strategy and handlers, except
 * that a failure is thrown rather than printed.
 */
final class PicocliInvocation extends Invocation {
  private final CommandLine root;
  private final String[] args;
  private CommandLine failed;

  PicocliInvocation(CommandLine root, String[] args) {
    this.root = root;
    this.args = args;
    this.failed = root;
  }

  @Override
  int call() throws Exception {
    root.clearExecutionResults();
    installOptions(root.getCommandSpec(), root.getCommandSpec());
    try {
      CommandLine.ParseResult parsed = root.parseArgs(args);
      List<CommandLine> commands = parsed.asCommandLineList();
      failed = commands.get(commands.size() - 1);
      try {
        return root.getExecutionStrategy().execute(parsed);
      } catch (CommandLine.ExecutionException e) {
        failed = e.getCommandLine();
        // picocli's default handler rethrows. One that the user set may settle the failure.
        return root.getExecutionExceptionHandler()
            .handleExecutionException(
                e.getCause() instanceof Exception cause ? cause : e, failed, parsed);
      }
    } catch (CommandLine.ParameterException e) {
      return root.getParameterExceptionHandler().handleParseException(e, args);
    }
  }

  @Override
  void print(String report) {
    flushInTime(failed.getOut());
    failed.getErr().print(report);
    failed.getErr().flush();
  }

  @Override
  public String name() {
    return failed.getCommandSpec().qualifiedName();
  }

  @Override
  public boolean debug() {
    return OptionValues.asksForDebug(failed);
  }

  @Override
  public @Nullable Format format() {
    return OptionValues.asksForJson(failed) ? Format.JSON : null;
  }

  @Override
  public void suggest(Throwable exception, Rule<Throwable> rule) {
    CommandLine.IExitCodeExceptionMapper mapper = failed.getExitCodeExceptionMapper();
    if (mapper != null) {
      rule.exitCode(mapper.getExitCode(exception));
    } else if (failed.getCommandSpec().exitCodeOnExecutionException() != 1
        && !(exception instanceof HasExitCode)) {
      rule.exitCode(failed.getCommandSpec().exitCodeOnExecutionException());
    }
  }

  @Override
  public <T> @Nullable T unwrap(Class<T> type) {
    return type.isInstance(failed) ? type.cast(failed) : null;
  }

  /**
   * Adds Mishap's options to every command that has the mixin. The mixin's own hooks cannot do so
   * where a command has replaced them with its own.
   */
  private static void installOptions(CommandSpec command, CommandSpec holder) {
    for (CommandSpec mixin : holder.mixins().values()) {
      if (mixin.userObject() instanceof MishapOptions options) {
        options.installIn(command);
      } else {
        installOptions(command, mixin);
      }
    }
    for (CommandLine subcommand : holder.subcommands().values()) {
      installOptions(subcommand.getCommandSpec(), subcommand.getCommandSpec());
    }
  }
}
