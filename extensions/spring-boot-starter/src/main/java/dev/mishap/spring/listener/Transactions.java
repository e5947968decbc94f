package dev.mishap.spring.listener;

import org.jspecify.annotations.Nullable;
import org.springframework.transaction.jta.JtaTransactionManager;

/** Tells in what kind of transaction a container calls its listener. */
final class Transactions {
  static final String GLOBAL = "a JTA transaction would roll its dead letters back";

  private Transactions() {}

  static @Nullable Object manager(Object container) {
    return Fields.read(container, "transactionManager");
  }

  static boolean areGlobal(Object container) {
    return manager(container) instanceof JtaTransactionManager;
  }
}
