package com.library;

import dev.mishap.exception.BusinessException;
import java.time.Instant;
import java.util.UUID;
import org.springframework.http.HttpStatus;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.bind.annotation.ResponseStatus;

/** Exceptions of the many shapes that applications give them. */
final class Errors {
  private Errors() {}

  static class NoSuchBook extends RuntimeException {
    NoSuchBook(long id) {
      super("There is no book " + id);
    }
  }

  @ResponseStatus(code = HttpStatus.NOT_FOUND, reason = "No such shelf")
  static class NoSuchShelf extends Exception {}

  abstract static class LoanRefused extends BusinessException {
    LoanRefused(String code, String message) {
      super(code, message);
    }
  }

  static class TooManyLoans extends LoanRefused {
    TooManyLoans(Books.Author reader) {
      super("LOAN.LIMIT", reader.name().strip() + " has too many loans");
    }
  }

  enum Reason {
    RESERVED,
    DAMAGED
  }

  static class NotLendable extends LoanRefused {
    NotLendable(Reason reason) {
      super("LOAN." + reason, "The book cannot be lent");
    }
  }

  static class Secretive extends RuntimeException {
    Secretive() {
      super("db-7.internal refused the connection");
    }
  }

  static class Moved extends RuntimeException {}

  static class Picky extends RuntimeException {
    Picky(String isbn) {
      super("No longer sold: " + Long.parseLong(isbn));
    }
  }

  static class Closed extends ErrorResponseException {
    Closed() {
      super(HttpStatus.LOCKED);
      getBody().setProperty("opens", "Monday");
      getBody().setProperty("at", Instant.now());
      getBody().setProperty("second", Instant.now().getEpochSecond());
      getBody().setProperty("ticket", UUID.randomUUID());
    }
  }

  interface Culprits extends Iterable<String> {}

  static class Blamed extends BusinessException {
    Blamed(Culprits culprits) {
      super("BLAMED", String.join(", ", culprits));
    }
  }

  @ResponseStatus(HttpStatus.PAYMENT_REQUIRED)
  static class OwnAffair extends RuntimeException {}
}
