package dev.mishap.spring.internal.listener;

import org.aopalliance.aop.Advice;

/** Tells what an advice on a container is for. */
public final class Advices {
  private Advices() {}

  /** Goes by the name, as Spring Retry, Spring AMQP and Spring's core each have their own types. */
  public static boolean retries(Advice advice) {
    return advice.getClass().getName().contains("Retry");
  }
}
