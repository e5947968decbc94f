package dev.mishap.spring.internal.task;

import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import java.lang.reflect.Method;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.interceptor.AsyncUncaughtExceptionHandler;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.task.SimpleAsyncTaskSchedulerCustomizer;
import org.springframework.boot.task.ThreadPoolTaskSchedulerCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.scheduling.annotation.AsyncAnnotationAdvisor;
import org.springframework.scheduling.annotation.AsyncConfigurer;

/** Reports the failures of {@code @Scheduled} and {@code @Async} methods. */
@Configuration(proxyBeanMethods = false)
public final class TaskConfiguration {
  @Bean
  ThreadPoolTaskSchedulerCustomizer mishapPooledScheduling(ObjectProvider<Mishap> mishap) {
    return scheduler ->
        scheduler.setErrorHandler(thrown -> report(mishap, thrown, "a scheduled task"));
  }

  @Bean
  SimpleAsyncTaskSchedulerCustomizer mishapVirtualScheduling(ObjectProvider<Mishap> mishap) {
    return scheduler ->
        scheduler.setErrorHandler(thrown -> report(mishap, thrown, "a scheduled task"));
  }

  @Bean
  @ConditionalOnMissingBean
  AsyncConfigurer mishapAsyncConfigurer(
      ObjectProvider<Mishap> mishap, ConfigurableListableBeanFactory beans) {
    return new AsyncConfigurer() {
      /** Boot 3 chooses its own executor in a configurer that gives way to this one. */
      @Override
      public @Nullable Executor getAsyncExecutor() {
        String name = "applicationTaskExecutor";
        boolean boots =
            beans.containsBeanDefinition(name)
                && String.valueOf(beans.getBeanDefinition(name).getFactoryBeanName())
                    .startsWith("org.springframework.boot.");
        return boots ? beans.getBean(name, Executor.class) : null;
      }

      @Override
      public AsyncUncaughtExceptionHandler getAsyncUncaughtExceptionHandler() {
        return (thrown, method, arguments) -> report(mishap, thrown, name(method));
      }
    };
  }

  /** Spring puts the failure of a method that returns a future into it, where nobody may look. */
  @Bean
  static BeanPostProcessor mishapAsyncFutures(ObjectProvider<Mishap> mishap) {
    MethodInterceptor reporting =
        call -> {
          try {
            Object result = call.proceed();
            if (result instanceof CompletionStage<?> stage) {
              CompletionStage<?> unused =
                  stage.whenComplete(
                      (value, thrown) -> reportUnlessCancelled(mishap, thrown, call.getMethod()));
            }
            return result;
          } catch (Throwable e) {
            if (Future.class.isAssignableFrom(call.getMethod().getReturnType())
                && !(e instanceof InterruptedException)) {
              report(mishap, e, name(call.getMethod()));
            }
            throw e;
          }
        };
    return new BeanPostProcessor() {
      @Override
      public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof Advised proxy && !proxy.isFrozen()) {
          Advisor[] advisors = proxy.getAdvisors();
          for (int i = advisors.length - 1; i >= 0; i--) {
            if (advisors[i] instanceof AsyncAnnotationAdvisor async) {
              proxy.addAdvisor(i + 1, new DefaultPointcutAdvisor(async.getPointcut(), reporting));
            }
          }
        }
        return bean;
      }
    };
  }

  private static void reportUnlessCancelled(
      ObjectProvider<Mishap> mishap, @Nullable Throwable thrown, Method method) {
    Throwable cause = thrown instanceof CompletionException ? thrown.getCause() : thrown;
    if (cause != null && !(cause instanceof CancellationException)) {
      report(mishap, cause, name(method));
    }
  }

  private static String name(Method method) {
    return "@Async " + method.getDeclaringClass().getSimpleName() + "." + method.getName();
  }

  private static void report(ObjectProvider<Mishap> mishap, Throwable thrown, String name) {
    Mishap handler = mishap.getObject();
    Outcome outcome = handler.handle(thrown, Channel.of(Channel.Kind.TASK, name));
    if (outcome.quit()) {
      // Spring's shutdown hook waits for running tasks before it destroys any bean.
      handler.beginExit(outcome.exitCode());
    }
  }
}
