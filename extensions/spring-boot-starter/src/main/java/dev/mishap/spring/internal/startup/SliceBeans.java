package dev.mishap.spring.internal.startup;

import static java.util.Objects.requireNonNull;

import dev.mishap.Handler;
import dev.mishap.Mishap;
import dev.mishap.inspect.HintProvider;
import dev.mishap.spring.MishapCustomizer;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.slf4j.LoggerFactory;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.aot.BeanRegistrationAotProcessor;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.context.annotation.Profile;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Loads the application's rules into a test slice such as {@code @WebMvcTest}, whose scan leaves
 * their classes out. Of a configuration class it takes only the methods that make such beans.
 */
public final class SliceBeans
    implements BeanDefinitionRegistryPostProcessor,
        BeanFactoryInitializer<DefaultListableBeanFactory> {
  private static final List<Class<?>> WANTED =
      List.of(MishapCustomizer.class, Handler.class, HintProvider.class);

  private final List<String> added = new ArrayList<>();
  private final Environment environment;

  public SliceBeans(Environment environment) {
    this.environment = environment;
  }

  @Override
  public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry registry) {
    if (!(registry instanceof ConfigurableListableBeanFactory beans)
        || !AutoConfigurationPackages.has(beans)) {
      return;
    }
    var scanner = new ClassPathScanningCandidateComponentProvider(true, environment);
    for (String name : AutoConfigurationPackages.get(beans)) {
      for (BeanDefinition found : scanner.findCandidateComponents(name)) {
        Class<?> type =
            ClassUtils.resolveClassName(
                requireNonNull(found.getBeanClassName()), beans.getBeanClassLoader());
        List<Method> methods =
            Arrays.stream(ReflectionUtils.getUniqueDeclaredMethods(type))
                .filter(SliceBeans::makesWanted)
                .toList();
        if ((isWanted(type) || !methods.isEmpty())
            && !isOfTests(type)
            && beans.getBeanNamesForType(type, true, false).length == 0) {
          register(type, methods, registry);
        }
      }
    }
  }

  private void register(Class<?> type, List<Method> methods, BeanDefinitionRegistry registry) {
    add(type.getName(), new RootBeanDefinition(type), registry);
    for (Method method : methods) {
      Profile profile = AnnotatedElementUtils.findMergedAnnotation(method, Profile.class);
      if (!registry.containsBeanDefinition(method.getName())
          && (profile == null || environment.matchesProfiles(profile.value()))) {
        RootBeanDefinition definition = new RootBeanDefinition();
        if (Modifier.isStatic(method.getModifiers())) {
          definition.setBeanClass(type);
        } else {
          definition.setFactoryBeanName(type.getName());
        }
        definition.setUniqueFactoryMethodName(method.getName());
        definition.setResolvedFactoryMethod(method);
        definition.setTargetType(method.getReturnType());
        definition.setAutowireMode(RootBeanDefinition.AUTOWIRE_CONSTRUCTOR);
        add(method.getName(), definition, registry);
      }
    }
  }

  private void add(String name, RootBeanDefinition definition, BeanDefinitionRegistry registry) {
    // Tests that were processed ahead of time run this scan again.
    definition.setAttribute(BeanRegistrationAotProcessor.IGNORE_REGISTRATION_ATTRIBUTE, true);
    registry.registerBeanDefinition(name, definition);
    added.add(name);
  }

  /**
   * Drops those that need a bean which the slice lacks, so that its tests still start. Spring calls
   * this just before it lists the beans to make, which is the last moment to remove one.
   */
  @Override
  public void initialize(DefaultListableBeanFactory beans) {
    Set<String> names = new LinkedHashSet<>(added);
    WANTED.forEach(type -> names.addAll(List.of(beans.getBeanNamesForType(type, false, false))));
    for (String name : names) {
      try {
        beans.getBean(name);
      } catch (BeansException e) {
        LoggerFactory.getLogger(Mishap.class)
            .warn(
                "This test slice runs without {}, which needs a bean that the slice lacks: {}",
                name,
                e.getMessage());
        beans.removeBeanDefinition(name);
      }
    }
  }

  private static boolean makesWanted(Method method) {
    return AnnotatedElementUtils.hasAnnotation(method, Bean.class)
        && isWanted(method.getReturnType());
  }

  private static boolean isWanted(Class<?> type) {
    return WANTED.stream().anyMatch(wanted -> wanted.isAssignableFrom(type));
  }

  /** Boot's own scan leaves these out too. */
  private static boolean isOfTests(Class<?> type) {
    Class<?> outer = type.getEnclosingClass();
    return MergedAnnotations.from(type)
            .isPresent("org.springframework.boot.test.context.TestComponent")
        || (outer != null
            && Arrays.stream(outer.getDeclaredMethods())
                .anyMatch(
                    method ->
                        MergedAnnotations.from(method)
                            .isPresent("org.junit.platform.commons.annotation.Testable")));
  }
}
