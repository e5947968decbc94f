package com.fields;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.mishap.spring.MishapCustomizer;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Valid;
import jakarta.validation.Validator;
import jakarta.validation.constraints.AssertTrue;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.lang.reflect.Method;
import java.sql.SQLException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import org.springframework.beans.TypeMismatchException;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.MessageSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.support.StaticMessageSource;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.validation.annotation.Validated;
import org.springframework.validation.beanvalidation.MethodValidationAdapter;
import org.springframework.validation.method.MethodValidationException;
import org.springframework.web.bind.annotation.BindParam;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** An application with every kind of input, for Spring MVC and WebFlux alike. */
@EnableAutoConfiguration
@Import({Fields.Inputs.class, Fields.Proxied.class, Fields.Payments.class})
class Fields {
  record Order(List<Item> orderItems, @Valid Means means) {}

  record Item(Integer count) {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
  @JsonSubTypes(@JsonSubTypes.Type(value = Card.class, name = "card"))
  interface Means {}

  record Card(@NotBlank String holderName) implements Means {}

  record Search(@BindParam("from-day") LocalDate from, Integer page, @Valid Area area) {}

  record Area(@BindParam("zip-code") @Size(min = 5) String zip) {}

  /** Spring converts by valueOf. The text is the SQLSTATE with which the look-up fails. */
  public record Customer() {
    @SuppressWarnings("DoNotCallSuggester") // Spring calls it.
    public static Customer valueOf(String state) {
      throw new IllegalStateException(new SQLException("No look-up", state));
    }
  }

  /** As Lombok writes it. */
  @SuppressWarnings("UnusedVariable") // Bean Validation reads the fields.
  public static class Terms {
    @AssertTrue private boolean isAccepted;

    @Min(1)
    private int eCount;

    public boolean isAccepted() {
      return isAccepted;
    }

    public void setAccepted(boolean accepted) {
      isAccepted = accepted;
    }

    @JsonProperty("mails")
    public void setECount(int count) {
      eCount = count;
    }
  }

  @Bean
  static MishapCustomizer rules() {
    return builder ->
        builder
            .on(ConstraintViolationException.class, rule -> rule.status(400).searchCauses())
            .on(MethodValidationException.class, rule -> rule.status(400));
  }

  @Bean
  static MessageSource messageSource() {
    StaticMessageSource source = new StaticMessageSource();
    String unreadable = HttpMessageNotReadableException.class.getName();
    source.addMessage("problemDetail." + unreadable, Locale.GERMAN, "Unlesbar");
    source.addMessage("problemDetail.title." + unreadable, Locale.GERMAN, "Schlecht");
    source.addMessage("problemDetail.type." + unreadable, Locale.GERMAN, "urn:unlesbar");
    source.addMessage(
        "problemDetail." + TypeMismatchException.class.getName(), Locale.GERMAN, "{0} ist falsch");
    return source;
  }

  @Validated
  static class Payments {
    public void charge(@Valid Card card, @Min(1) int amount) {}
  }

  @RestController
  static class Inputs {
    private final Payments payments;
    private final Validator validator;

    Inputs(Payments payments, Validator validator) {
      this.payments = payments;
      this.validator = validator;
    }

    @PostMapping("/orders")
    void order(@RequestBody @Valid Order order) {}

    @PostMapping("/tags")
    void tags(@RequestBody @Size(max = 3) List<@NotBlank String> tags) {}

    @PostMapping("/rows")
    void rows(@RequestBody @Size(max = 3) List<List<@NotBlank String>> rows) {}

    @PostMapping("/batch")
    void batch(@RequestBody List<@Valid Order> orders) {}

    @GetMapping("/ids")
    void ids(@RequestParam("id") List<@Min(1) Integer> ids) {}

    @GetMapping("/shops/{shop}")
    void shop(
        @PathVariable UUID shop,
        @RequestParam("n") int count,
        @RequestParam Optional<DayOfWeek> day,
        @RequestHeader("Tenant") long tenant) {}

    @GetMapping("/customers/{customer}")
    void customer(@PathVariable Customer customer) {}

    @PostMapping("/terms")
    void terms(@RequestBody @Valid Terms terms) {}

    @GetMapping("/search")
    void search(@Valid Search search) {}

    @GetMapping("/service")
    void service() {
      payments.charge(new Card(""), 0);
    }

    /** As with {@code spring.validation.method.adapt-constraint-violations}. */
    @GetMapping("/adapted")
    void adapted() throws NoSuchMethodException {
      Method charge = Payments.class.getMethod("charge", Card.class, int.class);
      Object[] arguments = {new Card("Ann"), 0};
      throw new MethodValidationException(
          new MethodValidationAdapter(validator)
              .validateArguments(new Payments(), charge, null, arguments, new Class<?>[0]));
    }

    @GetMapping("/commit")
    void commit() {
      throw new IllegalStateException(
          "Could not commit", new ConstraintViolationException(validator.validate(new Card(""))));
    }
  }

  @Validated
  @RestController
  static class Proxied {
    @PostMapping("/proxied")
    public void tags(@RequestBody @Size(max = 3) List<@NotBlank String> tags) {}
  }
}
