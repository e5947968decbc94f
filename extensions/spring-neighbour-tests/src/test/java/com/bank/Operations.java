package com.bank;

import java.util.concurrent.atomic.AtomicBoolean;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** A job that fails once, and an Actuator endpoint that always does. */
@Component
@ConditionalOnProperty("bank.operations")
@EnableScheduling
@Endpoint(id = "vault")
public class Operations {
  public final AtomicBoolean failing = new AtomicBoolean();

  @Scheduled(fixedDelay = 50)
  void reconcile() {
    if (failing.getAndSet(false)) {
      throw new ArithmeticException("The books do not balance");
    }
  }

  @ReadOperation
  public String open() {
    throw new IllegalStateException("The vault refused password=" + Bank.SECRET);
  }
}
