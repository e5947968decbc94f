package dev.mishap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Mishap;
import dev.mishap.exception.BusinessException;
import dev.mishap.testing.LogCapture;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

class OptionsTest {
  private static final String FRAME = "OptionsTest.java";
  private static final String JSON = "\"exitCode\"";

  @RegisterExtension final LogCapture log = new LogCapture();

  /** Fails with a message that says what its own option holds. */
  @Command(name = "app")
  static class Failing implements Runnable {
    Object own() {
      return "nothing";
    }

    @Override
    public void run() {
      throw failure(own());
    }
  }

  private static BusinessException failure(Object own) {
    return new BusinessException("OWN", "own is " + own);
  }

  static class Plain extends Failing {
    @Mixin MishapOptions errors;
  }

  @Command(name = "sub")
  static class Own extends Failing {
    @Option(names = {"-d", "--debug"})
    boolean debug;

    @Override
    Object own() {
      return debug;
    }
  }

  static class OwnFirst extends Own {
    @Mixin MishapOptions errors;
  }

  static class OwnLast extends Plain {
    boolean debug;

    @Option(names = "--debug", negatable = true)
    void setDebug(boolean debug) {
      this.debug = debug;
    }

    @Override
    Object own() {
      return debug;
    }
  }

  static class Logging {
    @Option(names = "--debug")
    boolean debug;
  }

  static class InMixin extends Plain {
    @Mixin Logging logging;

    @Override
    Object own() {
      return logging.debug;
    }
  }

  static class InGroup extends Plain {
    @ArgGroup Logging logging;

    @Override
    Object own() {
      return logging != null && logging.debug;
    }
  }

  static class Common {
    @Mixin MishapOptions errors;
  }

  static class Nested extends Own {
    @Mixin Common common;
  }

  @Command(subcommands = Own.class)
  static class Parent extends Plain {
    @Command
    void method(@Option(names = "--debug") boolean debug) {
      throw failure(debug);
    }
  }

  @Command(name = "app")
  static class Methods {
    @Command
    void method(@Mixin MishapOptions errors, @Option(names = "--debug") boolean debug) {
      throw failure(debug);
    }
  }

  @Command(name = "sub")
  static class Child extends Plain {
    @CommandLine.ParentCommand Inheriting parent;

    @Override
    Object own() {
      return parent.debug;
    }
  }

  @Command(subcommands = Child.class)
  static class Inheriting {
    @Option(names = "--debug", scope = ScopeType.INHERIT)
    boolean debug;
  }

  static Stream<Arguments> clashes() {
    return Stream.of(
        clash("before the mixin", "", () -> new CommandLine(new OwnFirst())),
        clash("on a setter after the mixin", "", () -> new CommandLine(new OwnLast())),
        clash("in another mixin", "", () -> new CommandLine(new InMixin())),
        clash("in a group", "", () -> new CommandLine(new InGroup())),
        clash("beside a mixin that holds the mixin", "", () -> new CommandLine(new Nested())),
        clash("on a subcommand", "sub", () -> new CommandLine(new Parent())),
        clash("on a method", "method", () -> new CommandLine(new Parent())),
        clash("on a method that holds the mixin", "method", () -> new CommandLine(new Methods())),
        clash("inherited from the parent", "sub", () -> new CommandLine(new Inheriting())),
        clash(
            "on a subcommand added later",
            "sub",
            () -> new CommandLine(new Plain()).addSubcommand(new Own())),
        clash(
            "with the mixin added later",
            "",
            () -> new CommandLine(new Own()).addMixin("errors", new MishapOptions())));
  }

  private static Arguments clash(String where, String path, Supplier<CommandLine> command) {
    return Arguments.of(Named.of(where, command), path);
  }

  private static String errorOf(CommandLine command, String line) {
    StringWriter err = new StringWriter();
    MishapCli.of(Mishap.create())
        .execute(command.setErr(new PrintWriter(err)), line.strip().split(" +", -1));
    return err.toString();
  }

  @ParameterizedTest
  @MethodSource("clashes")
  void commandWithItsOwnDebugCanUseBoth(Supplier<CommandLine> command, String path) {
    assertThat(errorOf(command.get(), path + " --debug")).contains("own is true", FRAME);
    assertThat(errorOf(command.get(), path + " --mishap-debug")).contains("own is false", FRAME);
    assertThat(errorOf(command.get(), path + " --error-format=json"))
        .contains("own is false", JSON)
        .doesNotContain(FRAME);
  }

  static class OtherTypes extends Plain {
    @Option(names = "--debug")
    int port;

    @Option(names = "--error-format")
    String format = "json";

    @Override
    Object own() {
      return port + " " + format;
    }
  }

  @Test
  void ownOptionOfAnotherTypeKeepsItsMeaningAndSwitchesNothingOn() {
    CommandLine command = new CommandLine(new OtherTypes());
    assertThat(errorOf(command, "--debug 5005"))
        .contains("own is 5005 json")
        .doesNotContain(FRAME, JSON);
    assertThat(errorOf(command, "--error-format=gcc --mishap-error-format=json"))
        .contains("own is 0 gcc", JSON);
    assertThat(errorOf(command, "--error-format=json")).contains(JSON);
    assertThat(command.getUsageMessage()).contains("--debug=<port>", "--mishap-debug");
  }

  @Test
  void ownDebugWithoutTheMixinShowsNoReport() {
    assertThat(errorOf(new CommandLine(new Own()), "--debug")).doesNotContain(FRAME);
  }

  @Test
  void optionIsForgottenBetweenRuns() {
    CommandLine command = new CommandLine(new Failing()).addMixin("errors", new MishapOptions());
    assertThat(errorOf(command, "--debug")).contains(FRAME);
    assertThat(errorOf(command, "--error-format=text")).doesNotContain(FRAME);
  }

  @Command(name = "app", sortOptions = false, sortSynopsis = false, mixinStandardHelpOptions = true)
  static class Unsorted {
    @Option(names = "--zone")
    boolean zone;

    @Mixin MishapOptions errors;

    @Option(names = "--all", scope = ScopeType.INHERIT)
    boolean all;

    @Command
    void sub() {}
  }

  @Test
  void helpWithoutAClashHasTheOptionsWhereTheMixinIs() {
    CommandLine command = new CommandLine(new Unsorted());
    assertThat(command.getUsageMessage(CommandLine.Help.Ansi.OFF))
        .isEqualToNormalizingNewlines(
            """
            Usage: app [-hV] [--zone] [--debug] [--error-format=text|json] [--all] [COMMAND]
                  --zone
                  --debug     Show a failure's causes, frames and source.
                  --error-format=text|json
                              How to write a failure to standard error (default: text).
                  --all
              -h, --help      Show this help message and exit.
              -V, --version   Print version information and exit.
            Commands:
              sub
            """);
    assertThat(command.getSubcommands().get("sub").getUsageMessage(CommandLine.Help.Ansi.OFF))
        .startsWith("Usage: app sub [--all] [--debug] [--error-format=text|json]");
  }

  @Test
  void plainPicocliParsesTheOptionsOnASubcommandAddedLater() {
    CommandLine command = new CommandLine(new Plain()).addSubcommand("late", new Failing());
    assertThat(command.parseArgs("late", "--debug").subcommand().hasMatchedOption("--debug"))
        .isTrue();
  }

  @Test
  void subcommandAddedLaterWithTheMixinHasTheOptionsInItsHelp() {
    CommandLine command = new CommandLine(new Failing()).addSubcommand("late", new Plain());
    assertThat(command.getSubcommands().get("late").getUsageMessage(CommandLine.Help.Ansi.OFF))
        .contains("[--debug]", "Show a failure's causes");
  }

  @Test
  void defaultValueDoesNotUndoWhatASubcommandWasGiven() {
    CommandLine command = new CommandLine(new Plain()).addSubcommand("late", new Failing());
    command.setDefaultValueProvider(arg -> arg.type() == boolean.class ? "false" : null);
    assertThat(errorOf(command, "late --debug")).contains(FRAME);
  }

  static class Noting implements CommandLine.IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      ((Transformed) command.userObject()).seen.addAll(command.optionsMap().keySet());
      return command;
    }
  }

  @Command(modelTransformer = Noting.class)
  static class Transformed extends Failing {
    final List<String> seen = new ArrayList<>();
    @Mixin MishapOptions errors;
  }

  @Test
  void commandsOwnTransformerStillRunsAndSeesTheOptions() {
    Transformed app = new CommandLine(new Transformed()).getCommand();
    assertThat(app.seen).containsExactly("--debug", "--error-format");
  }
}
