package com.example.orders;

import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.ResponseStatus;

@ResponseStatus(code = HttpStatus.CONFLICT, reason = "The item cannot be delivered")
final class ItemUnavailable extends RuntimeException {
  private static final long serialVersionUID = 1L;

  ItemUnavailable(String item, Throwable cause) {
    super("The inventory refused " + item, cause);
  }
}
