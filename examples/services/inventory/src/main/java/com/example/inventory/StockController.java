package com.example.inventory;

import jakarta.validation.Valid;
import jakarta.validation.constraints.Positive;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

@RestController
class StockController {
  record Reservation(@Positive int quantity) {}

  record Left(int available) {}

  private final Stocks stocks;

  StockController(Stocks stocks) {
    this.stocks = stocks;
  }

  @PostMapping("/stock/{item}/reservations")
  @Transactional
  Left reserve(@PathVariable String item, @Valid @RequestBody Reservation reservation)
      throws NoSuchItem, OutOfStock {
    Stock stock = stocks.findById(item).orElseThrow(NoSuchItem::new);
    return new Left(stock.reserve(reservation.quantity()));
  }
}
