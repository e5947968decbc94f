package com.acme.shop;

import com.acme.Show;
import com.acme.billing.Invoice;
import org.library.Helper;

public class App {
  static void order(int id) {
    Helper.call("outside", new Invoice("INV-" + id)::send);
  }

  public static void main(String[] args) {
    Helper.call("loaded before Mishap is built", new Invoice("so is this")::hashCode);
    args = null;
    Show.of("order", () -> order(7));
  }
}
