package com.example.inbox;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import javax.sql.DataSource;

/** Gives real connections, with the faults that no server shows on demand. */
final class FaultyPool {
  private FaultyPool() {}

  static DataSource of(Callable<Connection> open) {
    return (DataSource)
        Proxy.newProxyInstance(
            FaultyPool.class.getClassLoader(),
            new Class<?>[] {DataSource.class},
            (proxy, method, arguments) -> open.call());
  }

  /** Commits, and then, when the test says so, throws as if the answer had been lost. */
  static DataSource losingAnswers(String url, BooleanSupplier lose) {
    return of(
        () -> {
          Connection real = DriverManager.getConnection(url);
          return (Connection)
              Proxy.newProxyInstance(
                  FaultyPool.class.getClassLoader(),
                  new Class<?>[] {Connection.class},
                  (proxy, method, arguments) -> {
                    Object result;
                    try {
                      result = method.invoke(real, arguments);
                    } catch (InvocationTargetException e) {
                      throw e.getCause();
                    }
                    if (method.getName().equals("commit") && lose.getAsBoolean()) {
                      real.close();
                      throw new SQLException("Connection reset", "08006");
                    }
                    return result;
                  });
        });
  }
}
