package com.ledger;

import java.util.function.Consumer;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** An application on Spring Data JPA that has no error handling. */
@SpringBootApplication
class Ledger {
  @RestController
  static class Api {
    /** What a test does in the middle of a transaction. */
    static volatile Consumer<Accounts> work;

    private final Accounts accounts;

    Api(Accounts accounts) {
      this.accounts = accounts;
    }

    @GetMapping("/work")
    @Transactional
    public void work() {
      work.accept(accounts);
    }

    @GetMapping("/accounts")
    public int all(Pageable page) {
      return accounts.findAll(page).getSize();
    }

    @GetMapping("/in-credit")
    public int inCredit(Pageable page) {
      return accounts.inCredit(page).size();
    }

    @GetMapping("/own-parameter")
    public int ownParameter(@RequestParam String orderBy) {
      return accounts.findAll(Sort.by(orderBy)).size();
    }

    @GetMapping("/slip")
    public int slip(Pageable page) {
      return accounts.findAll(page.getSort().and(Sort.by("emial"))).size();
    }
  }
}
