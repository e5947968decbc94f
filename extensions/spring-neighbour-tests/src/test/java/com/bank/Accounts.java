package com.bank;

import dev.mishap.exception.BusinessException;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import org.slf4j.LoggerFactory;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

@RestController
class Accounts {
  @GetMapping({"/balance", "/admin/ledger", "/own/balance", "/form/balance", "/keys/balance"})
  Mono<String> balance(@RequestParam(defaultValue = "1") int account) {
    return Mono.just("7");
  }

  @GetMapping("/audit")
  @PreAuthorize("hasAuthority('SCOPE_audit')")
  Mono<String> audit() {
    return Mono.just("clean");
  }

  @GetMapping("/bare")
  ResponseEntity<Void> bare() {
    return ResponseEntity.status(401).build();
  }

  @PostMapping(path = "/transfers/{id}", consumes = "application/json")
  String transfer(@PathVariable int id, @RequestBody Map<String, String> order) {
    LoggerFactory.getLogger(Accounts.class).info("Connecting with password={}", Bank.SECRET);
    throw new IllegalStateException("The ledger refused password=" + Bank.SECRET);
  }

  @GetMapping("/coded/{code}")
  String coded(@PathVariable String code) {
    throw new BusinessException(code, "Not today");
  }

  @GetMapping("/handled")
  String handled() throws TimeoutException {
    throw new TimeoutException();
  }

  @ExceptionHandler
  ResponseEntity<String> own(TimeoutException e) {
    return ResponseEntity.status(504).body("Try later");
  }

  @GetMapping("/swallowed")
  String swallowed() {
    LoggerFactory.getLogger(Accounts.class)
        .error("Going on", new IOException("No rates for password=" + Bank.SECRET));
    return "stale";
  }
}
