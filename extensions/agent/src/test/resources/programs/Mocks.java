package com.acme;

import com.acme.billing.Invoice;
import org.mockito.Mockito;

public class Mocks {
  public static void main(String[] args) {
    args = null;
    Mockito.mock(Invoice.class).send();
    Show.of("real", () -> new Invoice("INV-1").send());
  }
}
