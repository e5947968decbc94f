package com.example.inventory;

import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.ResponseStatus;

@ResponseStatus(code = HttpStatus.CONFLICT, reason = "There are too few of this item")
final class OutOfStock extends RuntimeException {
  private static final long serialVersionUID = 1L;

  OutOfStock(String item, int available) {
    super("Only " + available + " of " + item + " are left");
  }
}
