package dev.mishap.spring.internal.task;

import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.Rule;
import dev.mishap.port.CauseChain;
import dev.mishap.spring.internal.vendor.boot.RunnerWrapper;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ExitCodeExceptionMapper;
import org.springframework.boot.ExitCodeGenerator;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.boot.context.event.ApplicationStartedEvent;
import org.springframework.boot.context.event.SpringApplicationEvent;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;

/** Gives a runner's failure a command's report and exit code, in place of Boot's log entry. */
public final class RunnerFailureHandler implements ApplicationListener<SpringApplicationEvent> {
  private final ApplicationContext context;
  private volatile boolean running;
  private volatile @Nullable Throwable reported;

  public RunnerFailureHandler(ApplicationContext context) {
    this.context = context;
  }

  /** The runners run between these two events. A failure before them is Boot's to explain. */
  @Override
  public void onApplicationEvent(SpringApplicationEvent event) {
    if (event instanceof ApplicationStartedEvent started
        && started.getApplicationContext() == context) {
      running = true;
    } else if (event instanceof ApplicationReadyEvent ready
        && ready.getApplicationContext() == context) {
      running = false;
    }
  }

  /**
   * Returns the exit code, or 0 if no runner threw it. Boot asks while the beans are still there.
   */
  public int report(Throwable thrown) {
    if (!running) {
      return 0;
    }
    running = false;
    Outcome outcome =
        context
            .getBean(Mishap.class)
            .handle(RunnerWrapper.unwrap(thrown), new RunnerChannel(thrown));
    reported = thrown;
    System.err.print(outcome.body());
    System.err.flush();
    // Boot wraps what is no RuntimeException once more, and then no longer knows it as reported.
    Thread.UncaughtExceptionHandler earlier = Thread.currentThread().getUncaughtExceptionHandler();
    if (!(thrown instanceof RuntimeException)) {
      Thread.currentThread()
          .setUncaughtExceptionHandler(
              (thread, uncaught) -> {
                if (uncaught.getCause() != thrown) {
                  earlier.uncaughtException(thread, uncaught);
                }
              });
    }
    return outcome.exitCode();
  }

  boolean hasReported(Throwable thrown) {
    return thrown == reported;
  }

  private final class RunnerChannel implements Channel {
    private final Throwable thrown;

    RunnerChannel(Throwable thrown) {
      this.thrown = thrown;
    }

    @Override
    public Kind kind() {
      // Nobody reads a server's crash file, so its trace goes to the log, as a dying thread's does.
      return context.containsBean("mishapWebStack") || context.containsBean("mishapFilter")
          ? Kind.THREAD
          : Kind.CLI;
    }

    @Override
    public String name() {
      return context.getEnvironment().getProperty("spring.application.name", "application");
    }

    @Override
    public boolean endsProcess() {
      return true;
    }

    /** The code that Boot would have exited with. */
    @Override
    public void suggest(Throwable exception, Rule<Throwable> rule) {
      int code =
          context.getBeansOfType(ExitCodeExceptionMapper.class).values().stream()
              .mapToInt(mapper -> mapper.getExitCode(thrown))
              .filter(each -> each != 0)
              .findFirst()
              .orElse(0);
      for (Throwable link : CauseChain.of(thrown)) {
        if (code == 0 && link instanceof ExitCodeGenerator generator) {
          code = generator.getExitCode();
        }
      }
      if (code != 0) {
        rule.exitCode(code & 0xff);
      }
    }
  }
}
