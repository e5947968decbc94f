package dev.mishap.spring.internal.web;

import org.springframework.boot.autoconfigure.template.TemplateAvailabilityProviders;
import org.springframework.boot.autoconfigure.web.WebProperties;
import org.springframework.context.ApplicationContext;

/** Says whether the application has a template or a static page of a name, as Boot would. */
public final class ErrorViews {
  private final ApplicationContext context;
  private final TemplateAvailabilityProviders templates;

  public ErrorViews(ApplicationContext context) {
    this.context = context;
    this.templates = new TemplateAvailabilityProviders(context);
  }

  public boolean hasTemplate(String name) {
    return templates.getProvider(name, context) != null;
  }

  public boolean has(String name) {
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
