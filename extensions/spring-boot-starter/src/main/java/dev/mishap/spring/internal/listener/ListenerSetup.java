package dev.mishap.spring.internal.listener;

import dev.mishap.Mishap;
import dev.mishap.spring.internal.vendor.spring.UnknownVersionException;
import dev.mishap.worker.DeadLetterQueue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.aopalliance.aop.Advice;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.env.Environment;

/**
 * Adds Mishap to one broker's listener containers just before they start. By then the application
 * has set all that it will, whichever factory made them.
 *
 * @param <C> the type of a container
 */
public abstract class ListenerSetup<C> implements SmartLifecycle {
  public static final Logger LOG = LoggerFactory.getLogger("dev.mishap.spring.listener");
  private static final String SETTING = "mishap.spring.listeners";

  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final List<Runnable> closers = new CopyOnWriteArrayList<>();
  private final List<Consumer<Map<String, DeadLetterQueue<?>>>> letters =
      new CopyOnWriteArrayList<>();
  private final ListableBeanFactory beans;
  private final boolean rulesAsked;
  private volatile boolean running;

  protected ListenerSetup(ListableBeanFactory beans, Environment environment) {
    this.beans = beans;
    this.rulesAsked = environment.getProperty(SETTING, Boolean.class, false);
  }

  /** Returns every registered container, of whatever type. */
  protected abstract Stream<?> containers(ListableBeanFactory beans);

  /** Returns the container if it is of a type that is supported, or else null. */
  protected abstract @Nullable C known(Object container);

  /**
   * Adds Mishap to a container.
   *
   * @throws UnknownVersionException only before anything has been changed
   */
  protected abstract void fit(C container, Mishap mishap);

  /** Goes by the name, as Spring Retry, Spring AMQP and Spring's core each have their own types. */
  protected static boolean hasRetry(List<Advice> advice) {
    return advice.stream().anyMatch(each -> each.getClass().getName().contains("Retry"));
  }

  protected final boolean rulesAsked() {
    return rulesAsked;
  }

  /**
   * Returns whether rules decide for a listener, and warns if they were asked to and cannot.
   *
   * @param obstacle why they cannot, or null
   */
  protected final boolean rulesDecide(String source, @Nullable String obstacle) {
    if (rulesAsked && obstacle != null) {
      LOG.warn(
          "{} does not apply to the listener on {}, because {}. Its failures are incidents, and"
              + " its delivery is unchanged.",
          SETTING,
          source,
          obstacle);
    }
    return rulesAsked && obstacle == null;
  }

  /**
   * Notes the dead letters of a listener for which rules decide.
   *
   * @param sources asked each time, as a container may get more queues or topics while it runs
   */
  protected final void hasDeadLetters(
      Supplier<Stream<String>> sources, Function<String, DeadLetterQueue<?>> open, String broker) {
    letters.add(
        all -> sources.get().forEach(name -> all.put(name + " on " + broker, open.apply(name))));
  }

  /** Adds the dead letters of the listeners for which rules decide, by the name of their source. */
  public final void addDeadLettersTo(Map<String, DeadLetterQueue<?>> all) {
    letters.forEach(each -> each.accept(all));
  }

  /** Runs this after the containers have stopped. */
  protected final void onStop(Runnable closer) {
    closers.add(closer);
  }

  @Override
  public final void start() {
    beans.getBeanProvider(Mishap.class).ifUnique(this::fitAll);
    running = true;
  }

  private void fitAll(Mishap mishap) {
    List<String> untouched = new ArrayList<>();
    UnknownVersionException unknown = null;
    for (Object container : containers(beans).filter(seen::add).toList()) {
      try {
        fitIfKnown(container, mishap);
      } catch (UnknownVersionException e) {
        unknown = e;
        untouched.add(ListenerNames.of(container));
      } catch (RuntimeException | LinkageError e) {
        // A mistake in the set-up must not leave an application without the rules it asked for.
        if (rulesAsked) {
          throw e;
        }
        LOG.warn("{}, as its container is unusual", loss(ListenerNames.of(container)), e);
      }
    }
    if (unknown != null) {
      unknown.warn(loss(String.join(" and ", untouched)));
    }
  }

  private void fitIfKnown(Object container, Mishap mishap) {
    C known = known(container);
    if (known != null) {
      fit(known, mishap);
    } else {
      LOG.warn(
          "{}, because Mishap does not support this listener in a {}. Catch them in the listener,"
              + " and pass them to Mishap.report.",
          loss(ListenerNames.of(container)),
          container.getClass().getName());
    }
  }

  private String loss(String listeners) {
    String rules = rulesAsked ? ", and " + SETTING + " does not apply" : "";
    return "The failures of " + listeners + " will not be incidents" + rules;
  }

  @Override
  public final void stop() {
    running = false;
    closers.forEach(Runnable::run);
  }

  @Override
  public final boolean isRunning() {
    return running;
  }

  @Override
  public final int getPhase() {
    return Integer.MIN_VALUE;
  }
}
