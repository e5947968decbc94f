package dev.mishap.spring.internal.listener;

import dev.mishap.Mishap;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.env.Environment;

/**
 * Fits one broker's listener containers just before they start. By then the application has set all
 * that it will, whichever factory made them.
 *
 * @param <C> the type of a container
 */
public abstract class ListenerSetup<C> implements SmartLifecycle {
  public static final Logger LOG = LoggerFactory.getLogger("dev.mishap.spring.listener");
  private static final String SETTING = "mishap.spring.listeners";

  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final List<Runnable> closers = new CopyOnWriteArrayList<>();
  private final ListableBeanFactory beans;
  private final boolean rulesAsked;
  private volatile boolean running;

  protected ListenerSetup(ListableBeanFactory beans, Environment environment) {
    this.beans = beans;
    this.rulesAsked = environment.getProperty(SETTING, Boolean.class, false);
  }

  /** Returns every registered container, of whatever type. */
  protected abstract Stream<?> containers(ListableBeanFactory beans);

  /** Returns the container if it is of a type that can be fitted, or else null. */
  protected abstract @Nullable C known(Object container);

  protected abstract void fit(C container, Mishap mishap);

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

  /** Runs this after the containers have stopped. */
  protected final void onStop(Runnable closer) {
    closers.add(closer);
  }

  @Override
  public final void start() {
    beans
        .getBeanProvider(Mishap.class)
        .ifUnique(
            mishap ->
                containers(beans)
                    .filter(seen::add)
                    .forEach(container -> tryToFit(container, mishap)));
    running = true;
  }

  private void tryToFit(Object container, Mishap mishap) {
    try {
      C known = known(container);
      if (known != null) {
        fit(known, mishap);
      } else {
        LOG.warn(
            "The failures of {} will not be incidents{}, because Mishap does not support this"
                + " listener in a {}. Catch them in the listener, and pass them to Mishap.report.",
            ListenerNames.of(container),
            rulesAsked ? ", and " + SETTING + " does not apply to it" : "",
            container.getClass().getName());
      }
    } catch (RuntimeException | LinkageError e) {
      // An application that counts on the rules must not run without them.
      if (rulesAsked) {
        throw e;
      }
      LOG.warn(
          "The failures of {} will not be incidents, as its container is unusual",
          ListenerNames.of(container),
          e);
    }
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
