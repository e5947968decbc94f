package dev.mishap.spring.internal.startup;

import dev.mishap.spring.internal.task.RunnerFailureHandler;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.ExitCodeExceptionMapper;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.util.ClassUtils;

/** What must be in place before the application's own beans are. Boot makes it by name. */
final class EarlyDefaults implements ApplicationContextInitializer<ConfigurableApplicationContext> {
  private static final String EXIT_CODES = "mishapExitCodes";
  private static final String PREFERRED_MAPPER = "spring.http.converters.preferred-json-mapper";

  @Override
  public void initialize(ConfigurableApplicationContext context) {
    if (!context.getEnvironment().getPropertySources().contains(EarlyDefaults.class.getName())) {
      context
          .getEnvironment()
          .getPropertySources()
          .addLast(new MapPropertySource(EarlyDefaults.class.getName(), libraryDefaults(context)));
    }
    // Boot takes the first exit code that a mapper gives, in the order in which they were defined.
    if (context.getEnvironment().getProperty("mishap.enabled", Boolean.class, true)
        && context instanceof BeanDefinitionRegistry registry
        // Code that was generated ahead of time has already defined it, in the same place.
        && !registry.containsBeanDefinition(EXIT_CODES)) {
      RootBeanDefinition mapper = new RootBeanDefinition(ExitCodes.class);
      mapper.setAutowireCandidate(false);
      registry.registerBeanDefinition(EXIT_CODES, mapper);
    }
  }

  /** Returns the defaults that keep Boot from taking Mishap's libraries for the application's. */
  private static Map<String, Object> libraryDefaults(ConfigurableApplicationContext context) {
    Predicate<String> has = name -> ClassUtils.isPresent(name, context.getClassLoader());
    Map<String, Object> defaults = new HashMap<>();
    defaults.put("spring.mustache.check-template-location", "false");
    // Each of Boot's starters for Jackson brings one of these classes, and Mishap brings neither.
    boolean choseJackson =
        has.test("tools.jackson.databind.ObjectMapper")
            || has.test("com.fasterxml.jackson.datatype.jsr310.JavaTimeModule");
    if (!choseJackson
        && !context
            .getEnvironment()
            .containsProperty("spring.mvc.converters.preferred-json-mapper")) {
      if (has.test("com.google.gson.Gson")) {
        defaults.put(PREFERRED_MAPPER, "gson");
      } else if (has.test("jakarta.json.bind.Jsonb")) {
        defaults.put(PREFERRED_MAPPER, "jsonb");
      }
    }
    return defaults;
  }

  static final class ExitCodes implements ExitCodeExceptionMapper {
    private final ObjectProvider<RunnerFailureHandler> failures;

    ExitCodes(ObjectProvider<RunnerFailureHandler> failures) {
      this.failures = failures;
    }

    @Override
    public int getExitCode(Throwable thrown) {
      RunnerFailureHandler found = failures.getIfAvailable();
      return found == null ? 0 : found.report(thrown);
    }
  }
}
