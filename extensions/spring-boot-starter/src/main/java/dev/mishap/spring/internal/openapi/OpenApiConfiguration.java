package dev.mishap.spring.internal.openapi;

import org.springdoc.core.models.GroupedOpenApi;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * Hooks into springdoc. The beans exist whatever {@code mishap.openapi.enabled} says, because AOT
 * would fix a condition at build time. They do nothing while it is off.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication
@ConditionalOnClass(name = "org.springdoc.core.customizers.GlobalOpenApiCustomizer")
public final class OpenApiConfiguration {
  @Bean
  ErrorDocumenter mishapOpenApiErrors(ApplicationContext context) {
    return new ErrorDocumenter(context);
  }

  @Bean
  static GroupFinisher mishapOpenApiGroups(ApplicationContext context) {
    return new GroupFinisher(context);
  }

  /**
   * Springdoc runs a group's own customizers after the global ones. They often add the security
   * requirements, so the group's document gets a second pass after them.
   */
  record GroupFinisher(ApplicationContext context) implements BeanPostProcessor {
    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
      if (bean instanceof GroupedOpenApi group && ErrorDocumenter.isEnabled(context)) {
        group
            .getOpenApiCustomizers()
            .add(document -> context.getBean(ErrorDocumenter.class).customise(document));
      }
      return bean;
    }
  }
}
