package com.example.orders;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.client.RemoteProblemException;
import dev.mishap.exception.BusinessException;

final class ItemUnavailable extends BusinessException {
  private static final long serialVersionUID = 1L;

  ItemUnavailable(RemoteProblemException refusal) {
    super("ORDER.ITEM_UNAVAILABLE", "The item cannot be delivered");
    withMember("available", requireNonNullElse(refusal.member("available", Integer.class), 0));
  }

  @Override
  public int status() {
    return 409;
  }
}
