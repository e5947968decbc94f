package dev.mishap.cli;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/**
 * Adds Mishap's options to a command and its subcommands, under names that are free. picocli
 * refuses a second option of one name as soon as it meets it, so this waits until the command is
 * built, and looks again before parsing for subcommands that were added since.
 */
final class OptionInstaller {
  private final Set<CommandSpec> done = Collections.newSetFromMap(new IdentityHashMap<>());
  private final List<OptionSpec> options = new ArrayList<>();
  private @Nullable CommandSpec holder;
  private int position;

  void mixedInto(CommandSpec command) {
    holder = command;
    position = command.options().size();
    hookInto(command);
    // picocli runs no transformer for an object given to addSubcommand, and may show its help
    // without parsing. So rendering the help installs the options too.
    Map<String, IHelpSectionRenderer> sections = command.usageMessage().sectionMap();
    IHelpSectionRenderer first = sections.get(UsageMessageSpec.SECTION_KEY_HEADER_HEADING);
    sections.put(
        UsageMessageSpec.SECTION_KEY_HEADER_HEADING,
        new IHelpSectionRenderer() {
          @Override
          public String render(CommandLine.Help help) {
            install(command);
            return first == null ? "" : first.render(help);
          }
        });
  }

  void hookInto(CommandSpec command) {
    Hook hook = new Hook(command.modelTransformer(), command.preprocessor());
    command.modelTransformer(hook).preprocessor(hook);
  }

  /** Adds the options. A later call adds them only to subcommands that are new. */
  void install(CommandSpec command) {
    if (options.isEmpty()) {
      options.addAll(CommandSpec.forAnnotatedObject(new OptionValues()).options());
    }
    boolean first = !done.contains(command);
    List<OptionSpec> before = List.copyOf(command.options());
    install(command, null);
    if (first && command == holder && showsDeclaredOrder(command)) {
      for (OptionSpec later : before.subList(Math.min(position, before.size()), before.size())) {
        if (later.group() == null) {
          remove(command, later);
          command.addOption(later);
        }
      }
    }
  }

  private void install(CommandSpec command, @Nullable CommandSpec parent) {
    if (done.add(command)) {
      for (OptionSpec option : options) {
        add(option, command, parent);
      }
    }
    for (CommandLine subcommand : command.subcommands().values()) {
      install(subcommand.getCommandSpec(), command);
    }
  }

  /**
   * Copies an option to one command. picocli's own inheritance would fail if a subcommand that is
   * added later has an option of the same name.
   */
  private static void add(OptionSpec option, CommandSpec command, @Nullable CommandSpec parent) {
    String usual = option.longestName();
    if (OptionValues.find(command, usual) != null) {
      return;
    }
    OptionSpec above = parent == null ? null : OptionValues.find(parent, usual);
    String name = above == null ? usual : above.longestName();
    if (isTaken(command, name)) {
      name = OptionValues.otherName(usual);
    }
    if (!isTaken(command, name)) {
      OptionSpec.Builder copy = option.toBuilder().names(name).initialValue(option.initialValue());
      if (above != null) {
        copy.inherited(true).root(above.root() == null ? above : above.root());
      }
      command.addOption(copy.build());
    }
  }

  private static boolean isTaken(CommandSpec command, String name) {
    return command.optionsMap().containsKey(name) || command.negatedOptionsMap().containsKey(name);
  }

  /**
   * Whether the help lists options in their declared order, which must then be restored. A method's
   * options are never reordered, since picocli passes them by position.
   */
  private static boolean showsDeclaredOrder(CommandSpec command) {
    return !(command.usageMessage().sortOptions() && command.usageMessage().sortSynopsis())
        && !(command.userObject() instanceof Method);
  }

  private static void remove(CommandSpec command, OptionSpec option) {
    String name = option.longestName();
    command.remove(option);
    if (option.scopeType() == CommandLine.ScopeType.INHERIT) {
      for (CommandLine subcommand : new LinkedHashSet<>(command.subcommands().values())) {
        OptionSpec copy = subcommand.getCommandSpec().optionsMap().get(name);
        if (copy != null) {
          remove(subcommand.getCommandSpec(), copy);
        }
      }
    }
  }

  /**
   * Installs the options, and then calls the transformer or preprocessor that the command had
   * before.
   */
  private final class Hook implements IModelTransformer, IParameterPreprocessor {
    private final @Nullable IModelTransformer transformer;
    private final IParameterPreprocessor preprocessor;

    Hook(@Nullable IModelTransformer transformer, IParameterPreprocessor preprocessor) {
      this.transformer = transformer;
      this.preprocessor = preprocessor;
    }

    @Override
    public CommandSpec transform(CommandSpec command) {
      install(command);
      if (transformer == null) {
        return command;
      }
      CommandSpec transformed = transformer.transform(command);
      install(transformed);
      return transformed;
    }

    @Override
    public boolean preprocess(
        Stack<String> args, CommandSpec command, ArgSpec arg, Map<String, Object> info) {
      install(command);
      return preprocessor.preprocess(args, command, arg, info);
    }
  }
}
