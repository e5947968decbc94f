package com.acme;

import java.util.ArrayList;
import java.util.List;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.DefaultTransactionStatus;

/** A transactional store. It prints what is committed, and refuses a "clash" at the commit. */
final class Ledger extends AbstractPlatformTransactionManager {
  private static final ThreadLocal<List<String>> ENTRIES = ThreadLocal.withInitial(ArrayList::new);

  Ledger() {
    setRollbackOnCommitFailure(true);
  }

  static void write(String listener, String body) {
    ENTRIES.get().add(listener + " " + body);
  }

  @Override
  protected Object doGetTransaction() {
    return new Object();
  }

  @Override
  protected void doBegin(Object transaction, TransactionDefinition definition) {}

  @Override
  protected void doCommit(DefaultTransactionStatus status) {
    if (ENTRIES.get().stream().anyMatch(entry -> entry.endsWith(" clash"))) {
      throw new IllegalStateException("Duplicate key");
    }
    ENTRIES.get().forEach(entry -> System.out.println("KEPT " + entry));
    ENTRIES.remove();
  }

  @Override
  protected void doRollback(DefaultTransactionStatus status) {
    ENTRIES.remove();
  }
}
