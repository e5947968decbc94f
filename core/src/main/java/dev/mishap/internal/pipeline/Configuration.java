package dev.mishap.internal.pipeline;

import dev.mishap.Handler;
import dev.mishap.IncidentStore;
import dev.mishap.Reporter;
import dev.mishap.Stage;
import dev.mishap.inspect.FrameFilter;
import dev.mishap.inspect.HintProvider;
import dev.mishap.internal.classify.RuleBook;
import dev.mishap.internal.render.AddedFormat;
import dev.mishap.internal.render.Negotiation;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.text.Text;
import java.io.File;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The checked configuration of one Mishap. Never changed once it is built.
 *
 * @param loader where settings, pages and message files are looked for
 * @param builtAt holds the frames of the call to build, which say where the application is
 * @param handlers each stage's pushed handlers, in the order in which they run
 * @param store makes the store, if there is one and it is switched on
 */
public record Configuration(
    Settings settings,
    ClassLoader loader,
    Throwable builtAt,
    Clock clock,
    RuleBook rules,
    Map<Stage, List<Handler>> handlers,
    List<Handler> afterRules,
    @Nullable Function<Object, ? extends @Nullable Object> memberConverter,
    Set<Stage> withoutBuiltIn,
    List<FrameFilter> frameFilters,
    List<HintProvider> hintProviders,
    List<Reporter> reporters,
    @Nullable Function<IncidentStore.Host, IncidentStore> store,
    List<AddedFormat> formats) {

  /**
   * Copies and checks.
   *
   * @throws IllegalArgumentException if a setting names something that is not there
   */
  public Configuration {
    handlers = Map.copyOf(handlers);
    afterRules = List.copyOf(afterRules);
    withoutBuiltIn = Set.copyOf(withoutBuiltIn);
    frameFilters = List.copyOf(frameFilters);
    hintProviders = List.copyOf(hintProviders);
    reporters = List.copyOf(reporters);
    formats = List.copyOf(formats);
    // Made here only for its check, and only if needed: start-up loads no renderer.
    if (!settings.pairs(Setting.HTTP_FORMATS).isEmpty()) {
      Negotiation unused = new Negotiation(formats, settings);
    }
    requireFolder(settings, Setting.PAGES_FOLDER);
    requireFolder(settings, Setting.MESSAGES_FOLDER);
  }

  public boolean debug() {
    return settings.flag(Setting.DEBUG);
  }

  /** A store should have the exceptions that the application logs, unless the user says not. */
  public boolean capturesLogged() {
    return settings.isGiven(Setting.CAPTURE_LOGGED)
        ? settings.flag(Setting.CAPTURE_LOGGED)
        : store != null;
  }

  private static void requireFolder(Settings settings, Setting setting) {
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
