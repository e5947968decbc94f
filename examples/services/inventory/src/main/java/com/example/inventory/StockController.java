package com.example.inventory;

import jakarta.validation.Valid;
import jakarta.validation.constraints.Positive;
import org.springframework.http.HttpStatus;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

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
  Left reserve(@PathVariable String item, @Valid @RequestBody Reservation reservation) {
    Stock stock =
        stocks
            .findById(item)
            .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND, "No such item"));
    return new Left(stock.reserve(reservation.quantity()));
  }
}
