package com.acme;

import java.lang.ref.WeakReference;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.*;

public class Limits {
  static int finished;

  static void fails(Object value) {
    throw new IllegalStateException();
  }

  static void overflows(int depth) {
    try {
      overflows(depth + 1);
    } finally {
      finished++;
    }
  }

  /** Throws at each depth from the very end of the stack, before anything has been recorded. */
  static void throwsNearTheEnd(IllegalStateException own, Object value, int[] tries) {
    try {
      throwsNearTheEnd(own, value, tries);
    } catch (StackOverflowError e) {
      // This is the end.
    }
    if (tries[0]++ < 3000) {
      try {
        throw own;
      } catch (Throwable e) {
        tries[1] += e == own ? 0 : 1;
      }
    }
  }

  static void fillsTheHeap(List<long[]> kept, RuntimeException own) {
    try {
      for (int size = 1 << 16; size > 0; size /= 4) {
        try {
          while (true) {
            kept.add(new long[size]);
          }
        } catch (OutOfMemoryError e) {
          // Smaller ones may still fit.
        }
      }
      throw own;
    } finally {
      kept.clear();
    }
  }

  static long usedHeap() throws InterruptedException {
    System.gc();
    Thread.sleep(10);
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  static boolean hasValues(Throwable thrown) {
    return !Show.failure(thrown).frames().get(0).variables().isEmpty();
  }

  public static void main(String[] args) throws Exception {
    switch (args[0]) {
      case "stack" -> {
        int[] tries = new int[2];
        Object value = List.of(new BigDecimal("1.5"), LocalDate.of(2026, 1, 2), new UUID(1, 2));
        throwsNearTheEnd(new IllegalStateException(), value, tries);
        System.out.println("replaced: " + tries[1] + " " + value);
        try {
          overflows(0);
        } catch (StackOverflowError e) {
          System.out.println(e.getStackTrace()[0].getMethodName() + " " + (finished > 1000));
        }
        Show.of("afterwards", () -> fails(1));
      }
      case "heap" -> {
        RuntimeException own = new IllegalStateException();
        try {
          fillsTheHeap(new LinkedList<>(), own);
        } catch (Throwable e) {
          System.out.println("same: " + (e == own));
        }
        Show.of("afterwards", () -> fails(1));
      }
      case "alive" -> {
        Object[] value = {new StringBuilder("x".repeat(2000)), new String("text")};
        List<WeakReference<Object>> weak = List.of(new WeakReference<>(value), new WeakReference<>(value[1]));
        Show.of("warm", () -> fails(1));
        long before = usedHeap();
        List<Throwable> kept = new ArrayList<>();
        for (int i = 0; i < 4000; i++) {
          try {
            fails(value);
          } catch (IllegalStateException e) {
            kept.add(e);
          }
        }
        value = null;
        System.out.println("grew: " + (usedHeap() - before > 8_000_000));
        System.out.println("originals: " + weak.get(0).get() + " " + weak.get(1).get());
        System.out.println("values: " + hasValues(kept.get(0)));
        kept.clear();
        while (usedHeap() - before > 2_000_000) {
          Thread.onSpinWait();
        }
        System.out.println("shrank");
      }
      default -> {
        List<Throwable> sample = new ArrayList<>();
        for (int i = 0; i < 300_000; i++) {
          try {
            fails(i);
          } catch (IllegalStateException e) {
            if (i % 3000 == 0) {
              sample.add(e);
            }
          }
        }
        System.out.println("first: " + hasValues(sample.get(0)));
        System.out.println("most: " + (sample.stream().filter(Limits::hasValues).count() > 50));
        int other = 7;
        Show.of("elsewhere", () -> Objects.checkIndex(other, 1));
      }
    }
  }
}
