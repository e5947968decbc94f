package com.acme;

import java.util.*;
import java.util.concurrent.*;

public class Frames {
  static final IllegalStateException REUSED = new IllegalStateException();

  static int fail() {
    throw new IllegalStateException("failed");
  }

  static void scopes(int count) {
    {
      String ended = "gone";
      count += ended.length();
    }
    String unset;
    for (long i = 0; ; i++) {
      double half = i / 2.0;
      if (i == 3) {
        fail();
      }
    }
  }

  static void primitives(boolean z, char c, byte b, short s, float f, long j, Object none) {
    fail();
  }

  static int implicit(int[] items, String text, int index) {
    int length = text.length();
    return items[index] / length;
  }

  static void wraps(String text) {
    int attempt = 1;
    try {
      String trimmed = text.trim();
      Integer.parseInt(trimmed);
    } catch (NumberFormatException e) {
      attempt++;
      throw new IllegalArgumentException("bad", e);
    }
  }

  static void calls(String given) {
    wraps(given + "!");
  }

  static void changesOnTheWayOut(List<String> items) {
    int stage = 1;
    try {
      fail();
    } finally {
      stage = 2;
      items.clear();
    }
  }

  static int recurses(int n) {
    int twice = n * 2;
    try {
      return n == 0 ? fail() : recurses(n - 1);
    } catch (IllegalStateException e) {
      twice = -1;
      throw e;
    }
  }

  static int walks(int n) {
    return n == 0 ? fail() : walks(n - 1);
  }

  static RuntimeException made(int n) {
    if (n == 0) {
      return new IllegalStateException();
    }
    RuntimeException e = made(n - 1);
    if (n == 2) {
      throw e;
    }
    return e;
  }

  static class Base {
    Base(int size) {
      if (size < 0) {
        fail();
      }
    }
  }

  static class Child extends Base {
    Child(String size) {
      super(Integer.parseInt(size));
    }
  }

  static void locks(Object lock, int id) {
    try {
      synchronized (lock) {
        int inside = id + 1;
        synchronized (Frames.class) {
          fail();
        }
      }
    } finally {
      System.out.println("held: " + Thread.holdsLock(lock) + " " + Thread.holdsLock(Frames.class));
    }
  }

  static Object halfMade(int kind) {
    return new StringBuilder(
        switch (kind) {
          case 1 -> {
            try {
              yield Integer.parseInt("x");
            } catch (NumberFormatException e) {
              yield fail();
            }
          }
          default -> 0;
        });
  }

  static void lambda(List<String> names) {
    int limit = 2;
    for (String each : names) {
      Optional.of(each).ifPresent(name -> name.substring(limit));
    }
  }

  static void refills(int round) {
    throw (IllegalStateException) REUSED.fillInStackTrace();
  }

  static RuntimeException kept;

  static void keeps(String user) {
    if (kept == null) {
      kept = new IllegalStateException();
    }
    throw kept;
  }

  static void rethrows(RuntimeException e) {
    throw e;
  }

  static void passesOn(int layer) {
    try {
      if (layer == 0) {
        fail();
      }
      passesOn(layer - 1);
    } catch (RuntimeException e) {
      rethrows(e);
    }
  }

  static void trims(int id) {
    try {
      walks(2);
    } catch (IllegalStateException e) {
      StackTraceElement[] all = e.getStackTrace();
      e.setStackTrace(Arrays.copyOf(all, all.length - 1));
      throw e;
    }
  }

  static void waits(String job) throws Exception {
    FutureTask<Integer> task = new FutureTask<>(() -> walks(1));
    new Thread(task).start();
    task.get();
  }

  static void reflects(int n) throws Exception {
    Frames.class.getDeclaredMethod("walks", int.class).invoke(null, n);
  }

  public static void main(String[] args) {
    args = null;
    Show.of("scopes", () -> scopes(1));
    Show.of("primitives", () -> primitives(true, 'x', (byte) -1, (short) 2, 1.5f, 1L << 40, null));
    Show.of("null", () -> implicit(new int[] {4}, null, 0));
    Show.of("index", () -> implicit(new int[] {4}, "ab", 1));
    Show.of("zero", () -> implicit(new int[] {4}, "", 0));
    Show.of("wraps", () -> calls(" 7"));
    Show.of("finally", () -> changesOnTheWayOut(new ArrayList<>(List.of("tea"))));
    Show.of("recursion", () -> recurses(5));
    Show.of("made deeper", () -> made(3));
    Show.of("before super", () -> new Child("x"));
    Show.of("in super", () -> new Child("-1"));
    Show.of("locks", () -> locks("lock", 1));
    Show.of("half made", () -> halfMade(1));
    Show.of("lambda", () -> lambda(List.of("tea", "x")));
    Show.of("refilled once", () -> refills(1));
    Show.of("refilled twice", () -> refills(2));
    Show.of("kept", () -> keeps("first"));
    Show.of("kept and thrown again", () -> keeps("second"));
    kept = null;
    Show.of("kept again", () -> keeps("third"));
    Show.of("kept and thrown elsewhere", () -> rethrows(kept));
    kept = null;
    Show.of("kept unreported", () -> {
      try {
        keeps("fourth");
      } catch (IllegalStateException e) {
        keeps("fifth");
      }
    });
    Show.of("helper", () -> passesOn(2));
    Show.of("edited trace", () -> trims(9));
    Show.of("other thread", () -> waits("report"));
    Show.of("reflection", () -> reflects(1));
    Show.of("deep", () -> walks(100));
    Show.of("deeper than a trace", () -> walks(1500));
  }
}
