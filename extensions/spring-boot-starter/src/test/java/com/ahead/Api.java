package com.ahead;

import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@ConditionalOnWebApplication
class Api {
  @GetMapping("/ruled")
  String ruled() {
    throw new ArithmeticException();
  }

  @GetMapping("/own")
  String own() {
    throw new UnsupportedOperationException();
  }

  @ExceptionHandler
  ResponseEntity<String> answer(UnsupportedOperationException thrown) {
    return ResponseEntity.status(502).body("Our own");
  }
}
