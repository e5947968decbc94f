package dev.mishap.spring;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Puts a {@link MaskingSpanExporter} in front of each of the application's exporters. */
final class SpanMasking implements BeanPostProcessor, SmartInitializingSingleton {
  private final ObjectProvider<Mishap> provider;

  /** Kept, as the last spans are exported when the context no longer gives out beans. */
  private volatile @Nullable Mishap mishap;

  SpanMasking(ObjectProvider<Mishap> provider) {
    this.provider = provider;
  }

  @Override
  public void afterSingletonsInstantiated() {
    mishap = provider.getIfUnique();
  }

  SpanExporter around(SpanExporter exporter) {
    return new MaskingSpanExporter(exporter, () -> mishap);
  }

  /** Boot gathers the exporters in a {@code SpanExporters}, whose package differs by version. */
  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    for (Class<?> type : bean.getClass().getInterfaces()) {
      if (type.getName().startsWith("org.springframework.boot.")
          && type.getSimpleName().equals("SpanExporters")) {
        List<SpanExporter> masking = new ArrayList<>();
        ((Iterable<?>) bean).forEach(exporter -> masking.add(around((SpanExporter) exporter)));
        Method of = ClassUtils.getMethod(type, "of", Collection.class);
        return requireNonNull(ReflectionUtils.invokeMethod(of, null, masking));
      }
    }
    return bean;
  }
}
