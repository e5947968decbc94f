package com.acme;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.DefaultTransactionStatus;
import org.springframework.transaction.support.ResourceTransactionManager;

/** A transactional store. It prints what is committed, and refuses a "clash" at the commit. */
final class Ledger extends AbstractPlatformTransactionManager
    implements ResourceTransactionManager {
  private static final ThreadLocal<List<String>> ENTRIES = ThreadLocal.withInitial(ArrayList::new);
  private static final Set<String> CLASHED = ConcurrentHashMap.newKeySet();

  Ledger() {
    setRollbackOnCommitFailure(true);
  }

  static void write(String listener, String body) {
    ENTRIES.get().add(listener + " " + body);
  }

  @Override
  public Object getResourceFactory() {
    return ENTRIES;
  }

  @Override
  protected Object doGetTransaction() {
    return new Object();
  }

  @Override
  protected void doBegin(Object transaction, TransactionDefinition definition) {}

  @Override
  protected void doCommit(DefaultTransactionStatus status) {
    for (String entry : ENTRIES.get()) {
      if (entry.endsWith(" clash") || (entry.endsWith(" clash-once") && CLASHED.add(entry))) {
        throw new IllegalStateException("Duplicate key");
      }
    }
    ENTRIES.get().forEach(entry -> System.out.println("KEPT " + entry));
    ENTRIES.remove();
  }

  @Override
  protected void doRollback(DefaultTransactionStatus status) {
    ENTRIES.remove();
  }
}
