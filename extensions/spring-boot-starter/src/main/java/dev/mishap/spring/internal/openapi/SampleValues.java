package dev.mishap.spring.internal.openapi;

import dev.mishap.client.ProblemReader;
import dev.mishap.exception.FieldError;
import dev.mishap.port.Samples;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Collection;
import java.util.Currency;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.core.CollectionFactory;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;

/** Makes up the arguments of exceptions and the objects to validate, as {@link Samples} does. */
record SampleValues(int variant) {
  private static final int DEEPEST = 4;

  static boolean isMadeUpText(@Nullable Object value) {
    return value != null && value.equals(new SampleValues(0).of(String.class));
  }

  @Nullable Object of(Type type) {
    return of(ResolvableType.forType(type), 0);
  }

  private @Nullable Object of(ResolvableType type, int depth) {
    Class<?> raw = type.toClass();
    // By its name, as mishap-client may be absent. A blank one would throw for each member.
    if (raw.getName().equals("dev.mishap.client.RemoteProblemException")) {
      return ProblemReader.create().read("GET", "/", variant == 0 ? 412 : 503, Map.of(), null);
    }
    try {
      Object simple = Samples.of(raw, variant);
      simple = simple != null ? simple : wellKnown(raw);
      return simple != null || depth > DEEPEST ? simple : composed(type, raw, depth + 1);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError cannotBeMade) {
      return null;
    }
  }

  private @Nullable Object wellKnown(Class<?> type) {
    HttpStatus status = variant == 0 ? HttpStatus.BAD_REQUEST : HttpStatus.BAD_GATEWAY;
    ZonedDateTime time = ZonedDateTime.of(2000, 1, 1 + variant, 12, 0, 0, 0, ZoneOffset.UTC);
    return Stream.of(
            status,
            ProblemDetail.forStatus(status),
            new FieldError("field", "is not valid"),
            new UUID(0, 1L + variant),
            BigDecimal.valueOf(10L + variant),
            BigInteger.valueOf(10L + variant),
            Duration.ofSeconds(30L + variant),
            URI.create("https://example.com/" + variant),
            Currency.getInstance(variant == 0 ? "EUR" : "USD"),
            Path.of("file" + variant),
            Object.class,
            time,
            time.toInstant(),
            time.toOffsetDateTime(),
            time.toLocalDateTime(),
            time.toLocalDate(),
            time.toLocalTime())
        .filter(type::isInstance)
        .findFirst()
        .orElse(null);
  }

  private @Nullable Object composed(ResolvableType type, Class<?> raw, int depth)
      throws ReflectiveOperationException {
    if (raw.isEnum()) {
      Object[] constants = raw.getEnumConstants();
      return constants[variant % constants.length];
    } else if (raw.isArray()) {
      Object array = Array.newInstance(raw.getComponentType(), 1);
      Array.set(array, 0, of(type.getComponentType(), depth));
      return array;
    } else if (raw == Optional.class) {
      return Optional.ofNullable(of(type.getGeneric(), depth));
    } else if (raw == Iterable.class || Collection.class.isAssignableFrom(raw)) {
      Collection<Object> one =
          CollectionFactory.createCollection(raw == Iterable.class ? List.class : raw, 1);
      Stream.ofNullable(of(type.as(Iterable.class).getGeneric(), depth)).forEach(one::add);
      return one;
    } else if (Map.class.isAssignableFrom(raw)) {
      Map<@Nullable Object, @Nullable Object> one = CollectionFactory.createMap(raw, 1);
      one.put(of(type.asMap().getGeneric(0), depth), of(type.asMap().getGeneric(1), depth));
      return one;
    } else if (raw.isInterface()) {
      return Proxy.newProxyInstance(
          raw.getClassLoader(),
          new Class<?>[] {raw},
          // Never true, or a loop on hasNext() would not end.
          (proxy, method, arguments) ->
              method.getReturnType() == boolean.class
                  ? (Object) false
                  : of(ResolvableType.forMethodReturnType(method), depth));
    } else if (raw.isRecord()) {
      try {
        Constructor<?> canonical = BeanUtils.getResolvableConstructor(raw);
        return Samples.construct(raw, canonical, arguments(canonical, depth));
      } catch (InvocationTargetException refused) {
        // The record checks its components, so it is left blank.
      }
    }
    // The constructor of any other class might open a file or a connection, so none is run.
    return raw.getName().startsWith("java.")
        ? null
        : Samples.construct(raw, Object.class.getConstructor());
  }

  @Nullable Object[] arguments(Constructor<?> constructor) {
    return arguments(constructor, 0);
  }

  private @Nullable Object[] arguments(Constructor<?> constructor, int depth) {
    return Stream.of(constructor.getParameters())
        .map(parameter -> of(ResolvableType.forType(parameter.getParameterizedType()), depth))
        .toArray();
  }
}
