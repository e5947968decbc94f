package com.sliced;

import dev.mishap.Flow;
import dev.mishap.Handler;
import dev.mishap.Incident;
import dev.mishap.Stage;
import dev.mishap.spring.HandlerStage;
import dev.mishap.spring.MishapCustomizer;
import java.util.concurrent.CompletableFuture;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.stereotype.Component;
import org.springframework.stereotype.Service;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Is no component itself, so that a slice does not load the classes in it as its members. */
final class Parts {
  private Parts() {}

  static Handler marking(String name) {
    return incident -> {
      incident.addMember(name, true);
      return Flow.CONTINUE;
    };
  }

  @Service
  static class Ledger {}

  abstract static class Marking implements Handler {
    @Override
    public Flow handle(Incident incident) throws Exception {
      return marking(getClass().getSimpleName()).handle(incident);
    }
  }

  @Component
  static class ByConstructor extends Marking {
    ByConstructor(Ledger ledger) {}
  }

  @Component
  static class ByField extends Marking {
    @Autowired Ledger ledger;
  }

  @Component
  static class BySetter extends Marking {
    @Autowired
    void setLedger(Ledger ledger) {}
  }

  @Component
  static class ByAnotherHandler extends Marking {
    ByAnotherHandler(ByField other) {}
  }

  @Component
  static class ByProperty extends Marking {
    @Value("${unset.number}")
    int number;
  }

  @Component
  static class Independent extends Marking {}

  @Configuration
  static class NeedyConfiguration {
    NeedyConfiguration(Ledger ledger) {}

    @Bean
    Handler ofANeedyConfiguration() {
      return marking("ofANeedyConfiguration");
    }
  }

  @Configuration
  static class Rules {
    @Bean
    MishapCustomizer sums() {
      return builder -> builder.on(ArithmeticException.class, rule -> rule.status(422).code("SUM"));
    }

    @Bean
    @HandlerStage(Stage.CLASSIFY)
    Handler titles() {
      return incident -> {
        incident.decide(rule -> rule.title("Staged"));
        return Flow.CONTINUE;
      };
    }

    @Bean
    MishapCustomizer needyRules(Ledger ledger) {
      return builder -> builder.push(Stage.RENDER, marking("needyRules"));
    }

    @Bean
    static Handler byParameter(Ledger ledger) {
      return marking("byParameter");
    }
  }

  @RestController
  static class Api {
    @GetMapping("/ruled")
    String ruled() {
      throw new ArithmeticException("private");
    }

    @GetMapping("/later")
    CompletableFuture<String> later() {
      return CompletableFuture.failedFuture(new ArithmeticException("private"));
    }

    @GetMapping("/number")
    int number(@RequestParam int n) {
      return n;
    }

    @GetMapping("/denied")
    String denied() {
      throw new AccessDeniedException("private");
    }

    @GetMapping("/own")
    String own() {
      throw new UnsupportedOperationException("private");
    }

    @ExceptionHandler
    ResponseEntity<String> answer(UnsupportedOperationException thrown) {
      return ResponseEntity.status(502).body("Our own");
    }
  }
}
