package com.example.shop;

/** An ordinary exception that knows nothing of Mishap. A rule gives it its meaning. */
final class OrderNotFound extends RuntimeException {
  private static final long serialVersionUID = 1L;

  OrderNotFound(int id) {
    super("There is no order " + id);
  }
}
