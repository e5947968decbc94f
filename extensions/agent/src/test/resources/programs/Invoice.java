package com.acme.billing;

public class Invoice {
  private final String number;

  public Invoice(String number) {
    this.number = number;
  }

  public void send() {
    int copies = 2;
    throw new IllegalStateException("No address");
  }
}
