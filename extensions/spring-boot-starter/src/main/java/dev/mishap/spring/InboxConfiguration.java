package dev.mishap.spring;

import dev.mishap.Mishap;
import dev.mishap.inbox.Inbox;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;

/**
 * With {@code mishap-inbox}, keeps the incidents in an {@link Inbox} bean. It is an
 * auto-configuration of its own, so that Boot's test slices leave it out.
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
  MishapCustomizer mishapInboxStorage(Inbox inbox) {
    return inbox::addTo;
  }
}
