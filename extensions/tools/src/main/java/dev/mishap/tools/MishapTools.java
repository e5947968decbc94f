package dev.mishap.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.Mishap;
import dev.mishap.cli.MishapCli;
import dev.mishap.cli.MishapOptions;
import dev.mishap.tools.internal.catalog.CatalogCommand;
import dev.mishap.tools.internal.generate.GenerateCommand;
import dev.mishap.tools.internal.rewrite.RewriteCommand;
import java.io.IOException;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/**
 * The {@code generate}, {@code rewrite} and {@code catalog} commands.
 *
 * <pre>{@code
 * java -jar mishap-tools.jar generate src/main/java com.acme.billing IllegalStateException
 * }</pre>
 */
@Command(
    name = "mishap-tools",
    description = "Generates exceptions, rewrites throws and lists error codes.",
    subcommands = {GenerateCommand.class, RewriteCommand.class, CatalogCommand.class})
public final class MishapTools {
  @Mixin MishapOptions errors = new MishapOptions();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(names = "--version", versionHelp = true, description = "Show the version.")
  boolean version;

  private MishapTools() {}

  /** Runs one command, and exits with its code. */
  public static void main(String[] args) {
    cli().run(commandLine().setExecutionStrategy(MishapTools::inProcess), args);
  }

  /**
   * Points picocli at System.out only now, after MishapCli has wrapped that stream to notice a full
   * disk.
   */
  private static int inProcess(CommandLine.ParseResult parsed) {
    parsed.commandSpec().commandLine().setOut(new PrintWriter(System.out, true, UTF_8));
    return new CommandLine.RunLast().execute(parsed);
  }

  static MishapCli cli() {
    var builder = Mishap.builder().set("mishap.application.name", "mishap-tools");
    return MishapCli.of(builder.on(IOException.class, r -> r.exitCode(74).exposeMessage()).build());
  }

  static CommandLine commandLine() {
    CommandLine line = new CommandLine(new MishapTools());
    line.getCommandSpec()
        .version("mishap-tools " + MishapTools.class.getPackage().getImplementationVersion());
    return line.setCaseInsensitiveEnumValuesAllowed(true);
  }
}
