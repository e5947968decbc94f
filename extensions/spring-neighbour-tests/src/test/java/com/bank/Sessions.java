package com.bank;

import org.springframework.http.ResponseEntity;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authentication.dao.DaoAuthenticationProvider;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** A login endpoint that gives one answer for every failure to authenticate. */
@RestController
class Sessions {
  @PostMapping("/sessions/{name}")
  String logIn(@PathVariable String name) {
    return new DaoAuthenticationProvider((UserDetailsService) Bank::user)
        .authenticate(UsernamePasswordAuthenticationToken.unauthenticated(name, Bank.PASSWORD))
        .getName();
  }

  @ExceptionHandler(AuthenticationException.class)
  ResponseEntity<String> refuse() {
    return ResponseEntity.status(401).body("Wrong name or password");
  }
}
