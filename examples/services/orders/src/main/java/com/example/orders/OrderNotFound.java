package com.example.orders;

import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.ResponseStatus;

@ResponseStatus(code = HttpStatus.NOT_FOUND, reason = "There is no such order")
final class OrderNotFound extends RuntimeException {
  private static final long serialVersionUID = 1L;

  OrderNotFound(long id) {
    super("No order " + id);
  }
}
