package dev.mishap;

import dev.mishap.inspect.FrameFilter;
import dev.mishap.inspect.HintProvider;
import dev.mishap.internal.classify.RuleBook;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.text.Text;
import java.io.File;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The checked configuration of one Mishap. Never changed once it is built. */
final class Setup {
  final Settings settings;
  final boolean debug;
  final ClassLoader loader;
  final Clock clock;
  final RuleBook rules;

  /** Each stage's pushed handlers, in the order in which they run. */
  final Map<Stage, List<Handler>> handlers = new HashMap<>();

  final Set<Stage> withoutBuiltIn;
  final List<FrameFilter> frameFilters;
  final List<Reporter> reporters;
  final List<HintProvider> hintProviders;

  Setup(Mishap.Builder builder) {
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    loader = context != null ? context : Setup.class.getClassLoader();
    settings = new Settings(builder.settings, System.getProperties(), System.getenv(), loader);
    debug = settings.flag(Setting.DEBUG);
    clock = builder.clock;
    withoutBuiltIn = Set.copyOf(builder.withoutBuiltIn);
    frameFilters = List.copyOf(builder.frameFilters);
    reporters = List.copyOf(builder.reporters);
    hintProviders = List.copyOf(builder.hintProviders);
    for (Map.Entry<Stage, List<Handler>> stack : builder.handlers.entrySet()) {
      handlers.put(stack.getKey(), List.copyOf(stack.getValue()));
    }
    rules = new RuleBook(builder.skipped, builder.rules, settings);
    requireFolder(Setting.PAGES_FOLDER);
    requireFolder(Setting.MESSAGES_FOLDER);
  }

  private void requireFolder(Setting setting) {
    String folder = settings.text(setting);
    if (!folder.isEmpty() && !new File(folder).isDirectory()) {
      throw new IllegalArgumentException(
          setting.key()
              + " names "
              + Text.line(new File(folder).getAbsolutePath())
              + ", which is not a folder");
    }
  }
}
