package com.example.inventory;

import dev.mishap.exception.BusinessException;

final class OutOfStock extends BusinessException {
  private static final long serialVersionUID = 1L;

  OutOfStock(int available) {
    super("STOCK.TOO_LOW", "There are too few of this item");
    withMember("available", available);
  }

  @Override
  public int status() {
    return 409;
  }
}
