package dev.mishap.spring;

import dev.mishap.Mishap;
import dev.mishap.Stage;
import dev.mishap.inbox.Inbox;
import dev.mishap.spring.internal.inbox.ReactivePages;
import dev.mishap.spring.internal.inbox.ServletVisits;
import dev.mishap.spring.internal.inbox.ThreadsUser;
import dev.mishap.spring.internal.listener.ListenerSetup;
import dev.mishap.worker.DeadLetterQueue;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.web.server.WebFilter;

/**
 * With {@code mishap-inbox}, keeps the incidents in an {@link Inbox} bean, and serves its pages. It
 * is an auto-configuration of its own, so that Boot's test slices leave it out.
 */
@AutoConfiguration(after = MishapAutoConfiguration.class)
@ConditionalOnBean(Mishap.Builder.class)
@ConditionalOnClass(name = "dev.mishap.inbox.Inbox")
final class InboxConfiguration {
  @Bean
  @ConditionalOnMissingBean
  Inbox mishapInbox() {
    return Inbox.create();
  }

  @Bean
  MishapCustomizer mishapInboxStorage(Inbox inbox, ObjectProvider<ListenerSetup<?>> listeners) {
    inbox.addDeadLetters(
        () -> {
          Map<String, DeadLetterQueue<?>> queues = new TreeMap<>();
          listeners.forEach(setup -> setup.addDeadLettersTo(queues));
          return queues;
        });
    return inbox::addTo;
  }

  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  @ConditionalOnClass(name = "org.springframework.security.web.csrf.CsrfToken")
  static final class OnServletsWithSecurity {
    @Bean
    @Lazy(false)
    ServletVisits mishapInboxVisits() {
      return new ServletVisits();
    }

    @Bean
    MishapCustomizer mishapInboxUser() {
      return builder -> builder.push(Stage.CLASSIFY, new ThreadsUser());
    }
  }

  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
  @ConditionalOnClass(name = "org.springframework.web.reactive.DispatcherHandler")
  static final class OnWebFlux {
    @Bean
    @Order(Ordered.HIGHEST_PRECEDENCE + 1)
    @Nullable WebFilter mishapInboxFirst(ObjectProvider<Mishap> mishap) {
      return filter(mishap, true);
    }

    @Bean
    @Order(Ordered.LOWEST_PRECEDENCE)
    @Nullable WebFilter mishapInboxLast(ObjectProvider<Mishap> mishap) {
      return filter(mishap, false);
    }

    private static @Nullable WebFilter filter(ObjectProvider<Mishap> mishap, boolean first) {
      return Optional.ofNullable(mishap.getIfUnique())
          .flatMap(Mishap::pages)
          .map(pages -> new ReactivePages(pages, first))
          .orElse(null);
    }
  }
}
