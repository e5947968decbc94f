package com.example.inventory;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

/** How much there is of one item. */
@Entity
public class Stock {
  @Id private String item = "";
  private int available;
  private int packSize;

  protected Stock() {}

  /** Takes whole packs, and returns how many items are left. */
  int reserve(int quantity) {
    int packs = (quantity + packSize - 1) / packSize;
    if (packs * packSize > available) {
      throw new OutOfStock(available);
    }
    available -= packs * packSize;
    return available;
  }
}
