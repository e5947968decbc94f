package com.example.orders;

import static java.util.Objects.requireNonNull;

import dev.mishap.spring.MayThrow;
import jakarta.validation.Valid;
import java.io.IOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpStatus;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
class OrderController {
  private static final Logger log = LoggerFactory.getLogger(OrderController.class);

  private final Purchases purchases;
  private final Inventory inventory;
  private final PrintShop printShop;

  OrderController(Purchases purchases, Inventory inventory, PrintShop printShop) {
    this.purchases = purchases;
    this.inventory = inventory;
    this.printShop = printShop;
  }

  @PostMapping("/orders")
  @MayThrow(ItemUnavailable.class)
  @ResponseStatus(HttpStatus.CREATED)
  Purchase.View place(@Valid @RequestBody NewOrder order, @AuthenticationPrincipal Jwt caller) {
    inventory.reserve(order, caller.getTokenValue());
    Purchase.View placed =
        purchases.save(new Purchase(order, requireNonNull(caller.getSubject()))).view();
    log.info("Placed order {}", placed.id());
    return placed;
  }

  @GetMapping("/orders/{id}")
  Purchase.View find(@PathVariable long id) throws OrderNotFound {
    return purchases.findById(id).orElseThrow(() -> new OrderNotFound(id)).view();
  }

  @GetMapping("/orders/{id}/invoice")
  String invoice(@PathVariable long id) throws IOException {
    return printShop.print("invoices/" + find(id).reference());
  }

  @GetMapping("/orders/{id}/label")
  String label(@PathVariable long id) {
    Purchase.View order = find(id);
    try {
      return printShop.print("labels/" + order.reference());
    } catch (IOException e) {
      log.error("Falling back to a plain label for order {}", id, e);
      return "For " + order.customer();
    }
  }

  @DeleteMapping("/orders/{id}")
  @PreAuthorize("hasAuthority('SCOPE_admin')")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void cancel(@PathVariable long id) {
    purchases.deleteById(id);
  }
}
