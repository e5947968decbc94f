package com.example.inventory;

import dev.mishap.exception.BusinessException;

final class NoSuchItem extends BusinessException {
  private static final long serialVersionUID = 1L;

  NoSuchItem() {
    super("STOCK.NO_SUCH_ITEM", "There is no such item");
  }

  @Override
  public int status() {
    return 404;
  }
}
