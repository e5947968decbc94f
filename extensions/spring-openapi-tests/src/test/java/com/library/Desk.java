package com.library;

import dev.mishap.exception.BusinessException;
import dev.mishap.spring.MayThrow;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.security.SecurityRequirement;
import jakarta.validation.constraints.Min;
import java.io.IOException;
import org.springframework.http.HttpStatus;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.validation.annotation.Validated;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Mono;

/** The controllers with security, documentation and exception handlers of their own. */
public final class Desk {
  private Desk() {}

  public record Apology(String text) {}

  @RestController
  public static class Guarded {
    @GetMapping({"/staff/rota", "/members/news"})
    public String byUrl() {
      return "ok";
    }

    @PostMapping("/forms/wish")
    public void withToken() {}

    @GetMapping("/vault")
    @PreAuthorize("hasRole('STAFF')")
    public Mono<String> vault() {
      return Mono.just("ok");
    }

    @GetMapping("/documented")
    @SecurityRequirement(name = "basic")
    public String documented() {
      return "ok";
    }
  }

  @RestController
  @Validated
  public static class Proxied {
    @GetMapping("/floors")
    public String floor(@RequestParam @Min(1) int floor) {
      return "floor " + floor;
    }
  }

  @MayThrow(Errors.Closed.class)
  public interface Hours {
    @GetMapping("/hours")
    @MayThrow(Errors.Picky.class)
    String hours() throws Errors.NoSuchBook;
  }

  @RestController
  @MayThrow(Errors.Secretive.class)
  public static class OpeningHours implements Hours {
    @Override
    public String hours() {
      throw new Errors.Closed();
    }
  }

  @RestController
  public static class Odd {
    @GetMapping("/vague")
    String vague() throws BusinessException, ResponseStatusException, IOException, Errors.Moved {
      throw new IOException("/var/lib/library is full");
    }

    @GetMapping(path = "/sorted", params = "by=year")
    void sorted() {}

    @GetMapping("/feed")
    String feed() throws Errors.NoSuchBook, Errors.Blamed {
      throw new Errors.NoSuchBook(1);
    }

    @GetMapping("/own-words")
    @ApiResponse(responseCode = "200", description = "Found")
    @ApiResponse(responseCode = "404", description = "In our words")
    @ApiResponse(
        responseCode = "410",
        description = "In our layout",
        content = @Content(schema = @Schema(implementation = Apology.class)))
    Books.Book ownWords() throws Errors.NoSuchBook, Errors.Picky {
      throw new Errors.NoSuchBook(412);
    }
  }

  @RestController
  public static class Handling {
    @GetMapping("/handled")
    String handled(@RequestParam String name) throws Errors.OwnAffair {
      throw new Errors.OwnAffair();
    }

    @ExceptionHandler
    @ResponseStatus(HttpStatus.BAD_REQUEST)
    Apology apologise(Errors.OwnAffair affair) {
      return new Apology("Sorry");
    }
  }

  public record Problem(String question) {}

  @RestController
  public static class Quiz {
    @GetMapping("/quiz")
    Problem ask(@RequestParam int number) {
      return new Problem("Who wrote book " + number + "?");
    }
  }
}
