package dev.mishap.spring.internal.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.reflect.Constructor;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.TypeMismatchException;
import org.springframework.context.ApplicationContext;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.DecodingException;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferLimitException;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.http.codec.DecoderHttpMessageReader;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.util.ClassUtils;
import org.springframework.util.LinkedMultiValueMap;
import org.springframework.validation.BindingResult;
import org.springframework.web.bind.support.WebExchangeBindException;
import org.springframework.web.server.MissingRequestValueException;
import org.springframework.web.server.NotAcceptableStatusException;
import org.springframework.web.server.ServerWebInputException;
import org.springframework.web.server.UnsatisfiedRequestParameterException;
import org.springframework.web.server.UnsupportedMediaTypeStatusException;

/** WebFlux's exceptions for bad requests. */
record WebFluxExceptions(ApplicationContext context) implements WebExceptions {
  @Override
  public @Nullable Throwable unreadable(
      Class<?> type, String json, @Nullable MethodParameter parameter) {
    ResolvableType target = ResolvableType.forClass(type);
    for (var reader : context.getBean(ServerCodecConfigurer.class).getReaders()) {
      if (reader instanceof DecoderHttpMessageReader<?> decoding
          && reader.canRead(target, MediaType.APPLICATION_JSON)) {
        try {
          DataBuffer body = DefaultDataBufferFactory.sharedInstance.wrap(json.getBytes(UTF_8));
          decoding.getDecoder().decode(body, target, MediaType.APPLICATION_JSON, Map.of());
          return null;
        } catch (RuntimeException e) {
          return e instanceof DecodingException
              ? new ServerWebInputException("Failed to read HTTP message", parameter, e)
              : null;
        }
      }
    }
    return null;
  }

  @Override
  public Throwable missingBody(MethodParameter parameter) {
    var missing =
        new ServerWebInputException(
            "No request body", parameter, new DecodingException("No request body"));
    missing.setDetail("Invalid request content");
    return missing;
  }

  @Override
  public @Nullable Throwable tooLarge(boolean multipart) {
    // Spring 7 has renamed the class.
    String name = "org.springframework.web.server.ContentTooLargeException";
    ClassLoader loader = context.getClassLoader();
    name = ClassUtils.isPresent(name, loader) ? name : name.replace("Content", "Payload");
    Constructor<?> constructor =
        ClassUtils.getConstructorIfAvailable(
            ClassUtils.resolveClassName(name, loader), Throwable.class);
    return multipart || constructor == null
        ? null
        : (Throwable) BeanUtils.instantiateClass(constructor, new DataBufferLimitException(""));
  }

  @Override
  public Throwable unsupported(MediaType sent, List<MediaType> supported) {
    return new UnsupportedMediaTypeStatusException(sent, supported, HttpMethod.POST);
  }

  @Override
  public Throwable notAcceptable(List<MediaType> offered) {
    return new NotAcceptableStatusException(offered);
  }

  @Override
  public Throwable missing(Source source, String name, MethodParameter parameter) {
    String label =
        switch (source) {
          case QUERY -> "query parameter";
          case HEADER -> "header";
          case COOKIE -> "cookie";
          case PART -> "request part";
        };
    return new MissingRequestValueException(name, parameter.getParameterType(), label, parameter);
  }

  @Override
  public Throwable unsatisfied(List<String> conditions) {
    return new UnsatisfiedRequestParameterException(conditions, new LinkedMultiValueMap<>());
  }

  @Override
  public Throwable mismatch(String name, MethodParameter parameter, Exception cause) {
    var mismatch = new TypeMismatchException("?", Parameters.element(parameter), cause);
    mismatch.initPropertyName(name);
    return new ServerWebInputException("Type mismatch.", parameter, mismatch);
  }

  @Override
  public Throwable invalid(MethodParameter parameter, BindingResult errors) {
    return new WebExchangeBindException(parameter, errors);
  }
}
