package dev.mishap.internal.pipeline;

import dev.mishap.IncidentStore;
import dev.mishap.Pages;
import dev.mishap.Sample;
import dev.mishap.internal.incident.FactSources;
import dev.mishap.internal.report.LogHandler;
import dev.mishap.internal.report.PlatformFacts;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.snapshot.Fingerprint;
import dev.mishap.internal.work.Threads;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** What a store gets of the pipeline. */
record StoreHost(Pipeline pipeline, FactSources sources, LogHandler handler, ClassLoader loader)
    implements IncidentStore.Host {
  private static final int LONGEST_LINE = 2048;

  @Override
  public String text(String key) {
    return sources.settings().text(Setting.of(key));
  }

  @Override
  public Duration duration(String key) {
    return sources.settings().duration(Setting.of(key));
  }

  @Override
  public long number(String key) {
    return sources.settings().longNumber(Setting.of(key));
  }

  @Override
  public Clock clock() {
    return sources.clock();
  }

  @Override
  public String applicationName() {
    return PlatformFacts.name(sources.settings());
  }

  @Override
  public String applicationVersion() {
    return PlatformFacts.version(sources.settings());
  }

  @Override
  public int fingerprintVersion() {
    return Fingerprint.VERSION;
  }

  @Override
  public void log(Level level, String message) {
    handler.sayInTime(
        level, sources.masker().cleanLine(message, LONGEST_LINE), Threads.hooksAreRunning());
  }

  @Override
  public void logFailure(String where, Throwable thrown) {
    pipeline.reportOwn(thrown, where);
  }

  @Override
  public Pages.Answer render(
      Function<String, @Nullable String> templates,
      String name,
      Map<String, ?> model,
      @Nullable Sample sample) {
    return pipeline.debugger().storePages(sources.masker()).render(templates, name, model, sample);
  }

  @Override
  public Thread newThread(String name, Runnable task) {
    Thread thread =
        Threads.daemon(
            name,
            () -> {
              pipeline.sealThread();
              task.run();
            });
    // The thread that failed first may belong to the container, which cannot see a JDBC driver.
    thread.setContextClassLoader(loader);
    return thread;
  }
}
