package com.example.orders;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;

/** A stored order. "Order" is a reserved word in SQL. */
@Entity
public class Purchase {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  private long id;

  @Column(unique = true)
  private String reference = "";

  private String customer = "";
  private String item = "";
  private int quantity;

  protected Purchase() {}

  Purchase(NewOrder order, String customer) {
    this.reference = order.reference();
    this.customer = customer;
    this.item = order.item();
    this.quantity = order.quantity();
  }

  View view() {
    return new View(id, reference, customer, item, quantity);
  }

  record View(long id, String reference, String customer, String item, int quantity) {}
}
