package dev.mishap.spring.internal.web;

import dev.mishap.Incident;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.function.SingletonSupplier;

/**
 * Looks the stack's bean up at the first failure, and not again, as that is slower than an answer.
 */
record WebStackLookup(Supplier<Optional<WebStack>> stack) {
  WebStackLookup(ObjectProvider<WebStack> beans) {
    this(SingletonSupplier.of(() -> Optional.ofNullable(beans.getIfAvailable())));
  }

  /** Returns the stack if the incident is one of its requests, or else null. */
  @Nullable WebStack serving(Incident incident) {
    return stack.get().filter(found -> found.serves(incident)).orElse(null);
  }
}
