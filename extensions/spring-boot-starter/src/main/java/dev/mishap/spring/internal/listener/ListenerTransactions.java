package dev.mishap.spring.internal.listener;

import java.util.Map;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.ResourceTransactionManager;

/**
 * The transactions that a container would run around its listener in a database. A container
 * commits after all of its error handling, and JPA fails mostly then. So where rules decide, each
 * attempt begins and commits its own, just before the broker's.
 */
public record ListenerTransactions(
    PlatformTransactionManager manager, TransactionDefinition definition) {
  public static final String SEVERAL_RESOURCES = "its transactions span several resources";

  /** A call of a listener. */
  public interface Work {
    void run() throws Throwable;
  }

  /** Whether the manager is JTA's or a chain, which may take in a dead letter too. */
  public static boolean spanSeveralResources(@Nullable PlatformTransactionManager manager) {
    return manager != null && !(manager instanceof ResourceTransactionManager);
  }

  /**
   * Returns a container's transactions, unless it has none or they are the broker's.
   *
   * @param broker the type of the broker's connection factories
   */
  public static @Nullable ListenerTransactions ofDatabase(
      @Nullable PlatformTransactionManager manager,
      TransactionDefinition definition,
      Class<?> broker) {
    return manager instanceof ResourceTransactionManager own
            && !broker.isInstance(own.getResourceFactory())
        ? new ListenerTransactions(own, definition)
        : null;
  }

  /** Returns a manager that also reports a commit that fails. */
  public static PlatformTransactionManager reporting(
      PlatformTransactionManager manager, ListenerIncidents incidents, String source) {
    ProxyFactory proxies = new ProxyFactory(manager);
    proxies.addAdvice(
        (MethodInterceptor)
            call -> {
              try {
                return call.proceed();
              } catch (RuntimeException thrown) {
                if (call.getMethod().getName().equals("commit")) {
                  incidents.report(thrown, source, Map.of(), Map.of());
                }
                throw thrown;
              }
            });
    return (PlatformTransactionManager) proxies.getProxy();
  }

  /** Commits the work, or rolls it back whatever it throws. */
  public void run(Work work) throws Throwable {
    TransactionStatus status = manager.getTransaction(definition);
    try {
      work.run();
    } catch (Throwable thrown) {
      try {
        manager.rollback(status);
      } catch (RuntimeException also) {
        thrown.addSuppressed(also);
      }
      throw thrown;
    }
    manager.commit(status);
  }
}
