package com.library;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.mishap.exception.BusinessException;
import dev.mishap.spring.MayThrow;
import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.Payload;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.CookieValue;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Takes each kind of input, and declares exceptions in each way. */
@RestController
@RequestMapping("/books")
public class Books {
  public record Author(@NotBlank String name) {}

  public record Book(
      @JsonProperty("main_title") @NotBlank @Size(min = 1) String title, @Min(1) int pages) {}

  public record Filter(Integer year) {}

  public record Shelf(@Unique String name, List<@Valid Author> authors) {}

  @Retention(RetentionPolicy.RUNTIME)
  @Constraint(validatedBy = UniqueCheck.class)
  public @interface Unique {
    String message() default "is taken";

    Class<?>[] groups() default {};

    Class<? extends Payload>[] payload() default {};
  }

  public static class UniqueCheck implements ConstraintValidator<Unique, String> {
    @Override
    public boolean isValid(String name, ConstraintValidatorContext context) {
      Library.EVENTS.add("asked the database");
      return false;
    }
  }

  @GetMapping("/{id}")
  Book find(@PathVariable long id) throws Errors.NoSuchBook, Errors.NoSuchShelf {
    if (id == 2) {
      throw new Errors.NoSuchShelf();
    }
    throw new Errors.NoSuchBook(id);
  }

  @PostMapping
  @ResponseStatus(HttpStatus.CREATED)
  Book add(@Valid @RequestBody Book book) {
    return book;
  }

  @PutMapping(path = "/shelf", consumes = "application/json", produces = "application/json")
  Shelf shelve(@Valid @RequestBody Shelf shelf) {
    return shelf;
  }

  @PostMapping("/authors")
  void addAll(@RequestBody List<@Valid Author> authors) {}

  public static class Review {
    @NotBlank public String text;
  }

  @PostMapping("/reviews")
  void review(@RequestParam @Min(1) int stars, @Valid @RequestBody Review review) {}

  @GetMapping("/page")
  String page(@RequestParam("n") @Min(1) int number) {
    return "page " + number;
  }

  @GetMapping("/mine")
  String mine(@RequestHeader("X-Branch") String branch, @CookieValue String card) {
    return branch + card;
  }

  @GetMapping("/search")
  String search(@ParameterObject Filter filter) {
    return "none of " + filter;
  }

  @GetMapping("/count")
  int count(@RequestParam(defaultValue = "") String prefix) {
    return prefix.length();
  }

  @PostMapping("/loans")
  @MayThrow(value = Errors.LoanRefused.class, codes = "LOAN.FEES")
  void lend(@RequestParam(required = false) String why) {
    throw switch (why) {
      case "limit" -> new Errors.TooManyLoans(new Author("abc"));
      case "fees" -> new BusinessException("LOAN.FEES", "Pay first");
      default -> new Errors.NotLendable(Errors.Reason.DAMAGED);
    };
  }
}
