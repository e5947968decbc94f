package com.example.orders;

import dev.mishap.exception.HasErrorCode;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.ResponseStatus;

@ResponseStatus(code = HttpStatus.NOT_FOUND, reason = "There is no such order")
final class OrderNotFound extends RuntimeException implements HasErrorCode {
  private static final long serialVersionUID = 1L;

  OrderNotFound(long id) {
    super("No order " + id);
  }

  @Override
  public String errorCode() {
    return "ORDER.NOT_FOUND";
  }
}
