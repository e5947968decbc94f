package dev.mishap.spring;

import java.util.Map;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.ExitCodeExceptionMapper;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.MapPropertySource;

/** What must be in place before the application's own beans are. Boot makes it by name. */
final class EarlyDefaults implements ApplicationContextInitializer<ConfigurableApplicationContext> {
  @Override
  public void initialize(ConfigurableApplicationContext context) {
    // Boot 3 takes the template library of Mishap's pages for the application's, and would warn.
    if (!context.getEnvironment().getPropertySources().contains(EarlyDefaults.class.getName())) {
      context
          .getEnvironment()
          .getPropertySources()
          .addLast(
              new MapPropertySource(
                  EarlyDefaults.class.getName(),
                  Map.of("spring.mustache.check-template-location", "false")));
    }
    // Boot takes the first exit code that a mapper gives, in the order in which they were defined.
    if (context.getEnvironment().getProperty("mishap.enabled", Boolean.class, true)
        && context instanceof BeanDefinitionRegistry registry) {
      RootBeanDefinition mapper = new RootBeanDefinition(ExitCodes.class);
      mapper.setAutowireCandidate(false);
      registry.registerBeanDefinition("mishapExitCodes", mapper);
    }
  }

  static final class ExitCodes implements ExitCodeExceptionMapper {
    private final ObjectProvider<RunnerFailures> failures;

    ExitCodes(ObjectProvider<RunnerFailures> failures) {
      this.failures = failures;
    }

    @Override
    public int getExitCode(Throwable thrown) {
      RunnerFailures found = failures.getIfAvailable();
      return found == null ? 0 : found.report(thrown);
    }
  }
}
