package dev.mishap.spring;

import org.springframework.boot.autoconfigure.template.TemplateAvailabilityProviders;
import org.springframework.boot.autoconfigure.web.WebProperties;
import org.springframework.context.ApplicationContext;

/** Says whether the application has a template or a static page of a name, as Boot would. */
final class ErrorViews {
  private final ApplicationContext context;
  private final TemplateAvailabilityProviders templates;

  ErrorViews(ApplicationContext context) {
    this.context = context;
    this.templates = new TemplateAvailabilityProviders(context);
  }

  boolean hasTemplate(String name) {
    return templates.getProvider(name, context) != null;
  }

  boolean has(String name) {
    WebProperties properties =
        context.getBeanProvider(WebProperties.class).getIfAvailable(WebProperties::new);
    for (String location : properties.getResources().getStaticLocations()) {
      if (context.getResource(location + name + ".html").exists()) {
        return true;
      }
    }
    return hasTemplate(name);
  }
}
