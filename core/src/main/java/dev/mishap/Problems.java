package dev.mishap;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.text.Cache;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.work.Work;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.regex.Pattern;
import org.slf4j.event.Level;

/**
 * Raises problems that need not stop the program, through the same stages as a failure.
 *
 * <pre>{@code
 * mishap.problems().deprecated("Use Orders.cancel(id, reason) instead");
 * }</pre>
 *
 * <p>Thread-safe. By default every severity is reported and nothing is thrown. With {@code
 * mishap.problems.strict}, each method throws the {@link Problem} instead.
 */
public final class Problems {
  private static final int MOST_SITES = 10_000;

  private final Mishap mishap;
  private final Settings settings;
  private final Cache<StackTraceElement, Boolean> reportedSites = new Cache<>(MOST_SITES);

  /**
   * Not a ThreadLocal: a container's thread would hold the problem, and through its trace the
   * classes of an application that has been undeployed.
   */
  private final Map<Thread, Problem> lastOutsideWork =
      Collections.synchronizedMap(new WeakHashMap<>());

  Problems(Mishap mishap, Settings settings) {
    this.mishap = mishap;
    this.settings = settings;
  }

  /**
   * Raises a notice, which is logged at INFO.
   *
   * @param message any text, which is masked
   * @throws Problem in strict mode
   */
  public void notice(String message) {
    raise(Problem.Severity.NOTICE, message);
  }

  /**
   * Raises a warning, which is logged at WARN.
   *
   * @param message any text, which is masked
   * @throws Problem in strict mode
   */
  public void warning(String message) {
    raise(Problem.Severity.WARNING, message);
  }

  /**
   * Raises a deprecation from inside a deprecated method, once for each line that calls it.
   *
   * @param message what to use instead
   * @throws Problem in strict mode
   */
  public void deprecated(String message) {
    raise(Problem.Severity.DEPRECATION, message);
  }

  /**
   * Returns the last problem on this thread. Inside a request, message or command, only its own.
   */
  public Optional<Problem> last() {
    Work work = Work.current();
    return Optional.ofNullable(
        work == null
            ? lastOutsideWork.get(Thread.currentThread())
            : work.lastProblem() instanceof Problem problem ? problem : null);
  }

  private void raise(Problem.Severity severity, String message) {
    String threshold = settings.text(Setting.PROBLEMS_THRESHOLD);
    if (threshold.equals("off")
        || severity.compareTo(Problem.Severity.valueOf(threshold.toUpperCase(Locale.ROOT))) < 0) {
      return;
    }
    Problem problem = new Problem(severity, message);
    StackTraceElement site = problem.site();
    if (ignored(site.getClassName())) {
      return;
    }
    String name =
        Text.words(severity)
            + " at "
            + requireNonNullElse(site.getFileName(), site.getClassName())
            + ":"
            + site.getLineNumber();
    Work work = Work.current();
    if (work == null) {
      lastOutsideWork.put(Thread.currentThread(), problem);
    } else {
      work.addProblem(name + ": " + message, problem);
    }
    if (settings.flag(Setting.PROBLEMS_STRICT)) {
      throw problem;
    }
    if (severity != Problem.Severity.DEPRECATION || reportedSites.add(site)) {
      mishap.handle(
          problem, new Raised(name, severity == Problem.Severity.NOTICE ? Level.INFO : Level.WARN));
    }
  }

  private boolean ignored(String className) {
    return settings.list(Setting.PROBLEMS_IGNORE).stream()
        .anyMatch(
            pattern ->
                className.matches(Pattern.quote(pattern).replace("*", "\\E.*\\Q") + "([.$].*)?"));
  }

  private record Raised(String name, Level level) implements Channel {
    @Override
    public Kind kind() {
      return Kind.REPORT;
    }

    @Override
    public void suggest(Throwable exception, Rule<Throwable> rule) {
      rule.level(level).trace(false);
    }
  }
}
