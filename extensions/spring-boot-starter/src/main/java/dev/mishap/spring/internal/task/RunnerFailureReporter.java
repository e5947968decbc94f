package dev.mishap.spring.internal.task;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringBootExceptionReporter;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.Ordered;

/** Keeps Boot from logging a runner's failure that Mishap has reported. Boot makes it by name. */
final class RunnerFailureReporter implements SpringBootExceptionReporter, Ordered {
  private final @Nullable ConfigurableApplicationContext context;

  RunnerFailureReporter(@Nullable ConfigurableApplicationContext context) {
    this.context = context;
  }

  @Override
  public boolean reportException(Throwable failure) {
    // Without creating any bean, as the context may have failed to start.
    return context != null
        && context.isActive()
        && context.getBeanFactory().getSingleton("mishapRunnerFailures")
            instanceof RunnerFailureHandler failures
        && failures.hasReported(failure);
  }

  @Override
  public int getOrder() {
    return Ordered.HIGHEST_PRECEDENCE;
  }
}
