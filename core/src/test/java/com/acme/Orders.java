package com.acme;

/** Application code, for tests that need frames outside Mishap's own packages. */
public final class Orders {
  private Orders() {}

  public interface ShopFailure {}

  public static class NotFound extends RuntimeException implements ShopFailure {
    public NotFound(String message) {
      super(message);
    }
  }

  public static RuntimeException failure(String message) {
    return new IllegalStateException(message);
  }

  public static RuntimeException elsewhere(String message) {
    return new IllegalStateException(message);
  }

  public static RuntimeException wrapped() {
    try {
      return failure("Not reached: " + Integer.parseInt("seven"));
    } catch (NumberFormatException e) {
      return new IllegalStateException("Cannot read the order", e);
    }
  }

  public static int recurse(int depth) {
    return depth < 0 ? 0 : recurse(depth + 1) + 1;
  }
}
