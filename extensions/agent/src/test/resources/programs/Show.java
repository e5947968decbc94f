package com.acme;

import dev.mishap.*;
import dev.mishap.inspect.*;

/** Runs a case, and prints what Mishap has of it. With -Dtraces it prints the JVM's own trace. */
public class Show {
  public interface Case {
    void run() throws Throwable;
  }

  static final Mishap MISHAP = Mishap.builder().debug(true).withoutBuiltIn(Stage.REPORT).build();

  public static void of(String name, Case work) {
    System.out.println("== " + name);
    try {
      work.run();
    } catch (Throwable e) {
      if (Boolean.getBoolean("traces")) {
        e.printStackTrace(System.out);
      } else {
        print(failure(e));
      }
    }
  }

  public static Failure failure(Throwable thrown) {
    return MISHAP.handle(thrown, Channel.of(Channel.Kind.HTTP, "GET /")).debugFailure();
  }

  public static void print(Failure top) {
    for (Failure failure = top; failure != null; failure = failure.cause()) {
      System.out.print(failure == top ? "" : "caused by\n");
      for (Frame frame : failure.frames()) {
        if (!frame.variables().isEmpty() && !frame.element().getClassName().endsWith(".Show")) {
          String method = frame.element().getMethodName().replaceAll("\\$\\w+", "");
          System.out.println(method + " " + frame.variables());
        }
      }
    }
  }
}
