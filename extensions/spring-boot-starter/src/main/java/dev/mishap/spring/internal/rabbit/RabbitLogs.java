package dev.mishap.spring.internal.rabbit;

import dev.mishap.spring.internal.listener.Fields;
import dev.mishap.spring.internal.listener.ListenerExceptions;
import dev.mishap.spring.internal.listener.ListenerIncidents;
import java.util.Map;
import java.util.function.BiPredicate;
import org.springframework.amqp.support.converter.MessageConversionException;

/**
 * Spring AMQP has no hook for some failures, and only writes them to the log of the object that met
 * them. So those logs are listened to.
 */
final class RabbitLogs {
  private RabbitLogs() {}

  /**
   * Makes incidents of a future that fails late, and of a batch's message that cannot be converted.
   *
   * @param rulesDecide if so, the latter fails its batch, where Spring would drop the message
   */
  static void watchListener(
      Object listener, ListenerIncidents incidents, String source, boolean rulesDecide) {
    takeErrors(
        listener,
        (text, thrown) -> {
          if (rulesDecide && thrown instanceof MessageConversionException unreadable) {
            throw unreadable;
          }
          incidents.report(thrown, source, Map.of("spring", text), Map.of());
          return true;
        });
  }

  /** Keeps a direct container from logging an incident again, unmasked, or a retry as a failure. */
  static void watchContainer(Object container, ListenerIncidents incidents) {
    takeErrors(
        container,
        (text, thrown) ->
            ListenerExceptions.causeOf(thrown) instanceof RabbitRulesAdvice.Unsettled
                || incidents.hasReported(thrown));
  }

  /** Leaves out of an object's log each error that the taker answers with true. */
  private static void takeErrors(Object owner, BiPredicate<String, Throwable> taker) {
    Fields.intercept(
        owner,
        "logger",
        call -> {
          Object[] arguments = call.getArguments();
          return call.getMethod().getName().equals("error")
                  && arguments.length == 2
                  && arguments[1] instanceof Throwable thrown
                  && taker.test(String.valueOf(arguments[0]), thrown)
              ? null
              : call.proceed();
        });
  }
}
