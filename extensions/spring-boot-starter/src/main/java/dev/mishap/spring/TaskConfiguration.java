package dev.mishap.spring;

import dev.mishap.Channel;
import dev.mishap.Mishap;
import java.util.concurrent.Future;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.interceptor.AsyncUncaughtExceptionHandler;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.task.SimpleAsyncTaskSchedulerCustomizer;
import org.springframework.boot.task.ThreadPoolTaskSchedulerCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.scheduling.annotation.AsyncAnnotationAdvisor;
import org.springframework.scheduling.annotation.AsyncConfigurer;

/** Reports the failures of {@code @Scheduled} and {@code @Async} methods. */
@Configuration(proxyBeanMethods = false)
final class TaskConfiguration {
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
  AsyncConfigurer mishapAsyncConfigurer(ObjectProvider<Mishap> mishap) {
    return new AsyncConfigurer() {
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
            return call.proceed();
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

  private static String name(java.lang.reflect.Method method) {
    return "@Async " + method.getDeclaringClass().getSimpleName() + "." + method.getName();
  }

  private static void report(ObjectProvider<Mishap> mishap, Throwable thrown, String name) {
    mishap.getObject().handle(thrown, Channel.of(Channel.Kind.TASK, name));
  }
}
