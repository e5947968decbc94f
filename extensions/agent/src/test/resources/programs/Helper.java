package org.library;

public class Helper {
  public static void call(String label, Runnable work) {
    work.run();
  }
}
