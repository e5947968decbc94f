package dev.mishap.spring.internal.telemetry;

import dev.mishap.Mishap;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.tracing.handler.TracingObservationHandler;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;

/**
 * Masks the exception that Micrometer Tracing puts on a span. One exception is often on several, as
 * Spring Security and HTTP clients have spans of their own. Micrometer tells its handlers of an
 * error in order, so one handler before all others swaps in a masked copy, and one after them puts
 * the original back for the metrics.
 */
final class SpanErrorMasker implements BeanPostProcessor, SmartInitializingSingleton {
  private record Original(Throwable thrown) {}

  private final List<ObservationRegistry> registries = new CopyOnWriteArrayList<>();
  private final ListableBeanFactory beans;
  private volatile @Nullable Mishap mishap;

  SpanErrorMasker(ListableBeanFactory beans) {
    this.beans = beans;
  }

  /** Boot adds its handlers after a registry's initialization. */
  @Override
  public Object postProcessBeforeInitialization(Object bean, String name) {
    // A registry without handlers observes nothing, and must not begin to for the sake of these.
    if (bean instanceof ObservationRegistry registry
        && beans.getBeanNamesForType(TracingObservationHandler.class, false, false).length > 0) {
      registry.observationConfig().observationHandler(new OnError(this::mask));
      registries.add(registry);
    }
    return bean;
  }

  @Override
  public void afterSingletonsInstantiated() {
    for (ObservationRegistry registry : registries) {
      registry.observationConfig().observationHandler(new OnError(SpanErrorMasker::restore));
      registry
          .observationConfig()
          .observationHandler(new OnError(beans.getBean(LastFailedSpan.class)::note));
    }
    mishap = beans.getBeanProvider(Mishap.class).getIfUnique();
  }

  private void mask(Observation.Context context) {
    Mishap ready = mishap;
    Throwable thrown = context.getError();
    if (ready != null && thrown != null && thrown != context.get(RequestObservation.MASKED)) {
      context.put(Original.class, new Original(thrown)).setError(ready.mask(thrown));
    }
  }

  private static void restore(Observation.Context context) {
    if (context.remove(Original.class) instanceof Original original) {
      context.setError(original.thrown());
    }
  }

  private record OnError(Consumer<Observation.Context> action)
      implements ObservationHandler<Observation.Context> {
    @Override
    public boolean supportsContext(Observation.Context context) {
      return true;
    }

    @Override
    public void onError(Observation.Context context) {
      action.accept(context);
    }
  }
}
