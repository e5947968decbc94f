package com.example.shop;

/** The application's own code, which is outside Mishap's packages. */
public final class Basket {
  private Basket() {}

  public static String toJson() {
    return "{\"total\":" + Integer.parseInt("not priced") + "}";
  }
}
