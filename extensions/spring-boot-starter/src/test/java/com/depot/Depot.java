package com.depot;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.mishap.Flow;
import dev.mishap.Handler;
import dev.mishap.spring.MishapCustomizer;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.beans.SimpleTypeConverter;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.jackson.JacksonMixin;
import org.springframework.context.MessageSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.support.StaticMessageSource;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.http.codec.multipart.DefaultPartHttpMessageReader;
import org.springframework.http.codec.multipart.Part;
import org.springframework.http.converter.json.GsonHttpMessageConverter;
import org.springframework.mock.http.MockHttpInputMessage;
import org.springframework.mock.http.client.MockClientHttpResponse;
import org.springframework.stereotype.Component;
import org.springframework.validation.annotation.Validated;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.bind.annotation.BindParam;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.server.ResponseStatusException;
import tools.jackson.databind.node.JsonNodeFactory;

/** An application whose controllers and advice run on Spring MVC and on WebFlux alike. */
@SpringBootApplication
public class Depot {
  public record Line(@NotBlank String unitPrice) {}

  public record Purchase(
      @JsonProperty("e_mail") @NotBlank String mail,
      @Min(10000) int total,
      List<@Valid Line> orderLines) {}

  public record Account(String ownerName, String iban) {}

  @JacksonMixin(Account.class)
  abstract static class HiddenIban {
    @JsonIgnore
    abstract String iban();
  }

  static class OutOfStock extends ProblemDetail {
    OutOfStock() {
      super(409);
    }

    public int getItemsLeft() {
      return 2;
    }
  }

  @ResponseStatus(code = HttpStatus.GONE, reason = "order.gone")
  static class Gone extends RuntimeException {}

  @Configuration
  static class Rules {
    @Bean
    MishapCustomizer depotRules() {
      return builder -> builder.on(ArithmeticException.class, rule -> rule.status(422).code("SUM"));
    }

    @Bean
    Handler needsTheWarehouse(Warehouse warehouse) {
      return incident -> {
        warehouse.threads.add(Thread.currentThread().getName());
        return Flow.CONTINUE;
      };
    }
  }

  @Component
  public static class Warehouse {
    public final List<String> threads = new CopyOnWriteArrayList<>();
  }

  @Bean
  MessageSource messageSource() {
    StaticMessageSource source = new StaticMessageSource();
    source.addMessage("order.gone", Locale.GERMAN, "Die Bestellung ist weg");
    source.addMessage(
        "problemDetail.title." + ErrorResponseException.class.getName(), Locale.GERMAN, "Titel");
    source.addMessage("Min.total", Locale.GERMAN, "mindestens {1}");
    return source;
  }

  @RestControllerAdvice
  static class Advice {
    @ExceptionHandler
    ResponseEntity<String> broken(UnsupportedOperationException thrown) {
      return ResponseEntity.status(500).body("Our own 500");
    }

    @ExceptionHandler
    ResponseEntity<String> refused(IllegalCallerException thrown) {
      return ResponseEntity.status(418).body("Our own 418");
    }

    @ExceptionHandler(ArrayStoreException.class)
    @ResponseStatus(code = HttpStatus.BAD_GATEWAY, reason = "upstream")
    void upstream() {}

    @ExceptionHandler(IllegalMonitorStateException.class)
    @ResponseStatus(code = HttpStatus.LOCKED, reason = "Somebody is editing it")
    void locked() {}
  }

  @RestController
  @Validated
  static class Checked {
    @PostMapping("/lines")
    String add(@RequestBody List<@Valid Line> lines) {
      return "fine";
    }
  }

  public static class Parcel {
    @JsonUnwrapped @Valid public Line line;
  }

  public record Paging(@BindParam("page-size") @Min(1) Integer pageSize) {}

  @RestController
  static class Api {
    @PostMapping("/parcels")
    String send(@Valid @RequestBody Parcel parcel) {
      return "fine";
    }

    @GetMapping("/paged")
    String paged(@Valid Paging paging) {
      return "fine";
    }

    @GetMapping("/fine")
    Account fine() {
      return new Account("shop", "hidden-iban");
    }

    @GetMapping("/page")
    String page(@RequestParam("page_size") @Min(1) int size) {
      return "fine";
    }

    @PostMapping("/orders")
    String add(@Valid @RequestBody Purchase order) {
      return "fine";
    }

    /** Takes a body of its own, and then cannot read what is not the request's. */
    @PostMapping("/relay/{what}")
    Object relay(@PathVariable String what, @RequestBody Line line) throws IOException {
      byte[] reply = "private".getBytes(StandardCharsets.UTF_8);
      return switch (what) {
        case "response" ->
            new GsonHttpMessageConverter()
                .read(Line.class, new MockClientHttpResponse(reply, HttpStatus.OK));
        case "bytes" ->
            new GsonHttpMessageConverter().read(Line.class, new MockHttpInputMessage(reply));
        case "parts" ->
            ClientResponse.create(HttpStatus.OK)
                .header("Content-Type", "multipart/form-data; boundary=b")
                .body("private")
                .build()
                .body(
                    (response, context) ->
                        new DefaultPartHttpMessageReader()
                            .read(ResolvableType.forClass(Part.class), response, Map.of()))
                .collectList()
                .toFuture();
        default -> new SimpleTypeConverter().convertIfNecessary("private", int.class);
      };
    }

    @GetMapping("/later/{what}")
    CompletableFuture<String> later(@PathVariable String what) {
      return CompletableFuture.failedFuture(failure(what));
    }

    @GetMapping("/throw/{what}")
    String fail(@PathVariable String what) {
      throw failure(what);
    }
  }

  static RuntimeException failure(String what) {
    return switch (what) {
      case "gone" -> new Gone();
      case "reason" -> new ResponseStatusException(HttpStatus.GONE, "order.gone");
      case "down" -> new ResponseStatusException(HttpStatus.SERVICE_UNAVAILABLE, "private");
      case "own500" -> new UnsupportedOperationException("private cause");
      case "own418" -> new IllegalCallerException("private");
      case "upstream" -> new ArrayStoreException("private");
      case "locked" -> new IllegalMonitorStateException("private");
      case "ruled" -> new ArithmeticException("private");
      case "closed" -> new NoSuchElementException("private");
      case "reset" ->
          new IllegalStateException("private", new IOException("Connection reset by peer"));
      case "redirect" -> {
        ErrorResponseException redirect = new ErrorResponseException(HttpStatus.SEE_OTHER);
        redirect.getHeaders().add("Location", "/fine");
        yield redirect;
      }
      case "problem" -> {
        ProblemDetail body = new OutOfStock();
        body.setInstance(URI.create("/orders/7"));
        body.setProperty("code", "OUT_OF_STOCK");
        body.setProperty("errors", List.of("none left"));
        body.setProperty("account", new Account("shop", "hidden-iban"));
        body.setProperty("tree", JsonNodeFactory.instance.objectNode().put("leaf", 1));
        body.setProperty("note", Optional.of("soon"));
        ErrorResponseException problem =
            new ErrorResponseException(HttpStatus.CONFLICT, body, null);
        problem.getHeaders().add("Set-Cookie", "a=1");
        problem.getHeaders().add("Set-Cookie", "b=2");
        problem.getHeaders().add("Retry-After", "3");
        yield problem;
      }
      default -> new IllegalStateException("private");
    };
  }
}
