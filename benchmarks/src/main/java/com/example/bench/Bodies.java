package com.example.bench;

/** What the servers answer where Mishap does not. */
final class Bodies {
  static final String OK = "{\"order\":7}";
  static final String FAILED = "{\"title\":\"Internal Server Error\",\"status\":500}";

  private Bodies() {}
}
