package dev.mishap.spring.internal.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.validation.BindingResult;
import org.springframework.web.HttpMediaTypeNotAcceptableException;
import org.springframework.web.HttpMediaTypeNotSupportedException;
import org.springframework.web.bind.MethodArgumentNotValidException;
import org.springframework.web.bind.MissingRequestCookieException;
import org.springframework.web.bind.MissingRequestHeaderException;
import org.springframework.web.bind.MissingServletRequestParameterException;
import org.springframework.web.bind.UnsatisfiedServletRequestParameterException;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.multipart.MaxUploadSizeExceededException;
import org.springframework.web.multipart.support.MissingServletRequestPartException;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/** Spring MVC's exceptions for bad requests. */
record MvcExceptions(ApplicationContext context) implements WebExceptions {
  @Override
  public @Nullable Throwable unreadable(
      Class<?> type, String json, @Nullable MethodParameter parameter) {
    for (var adapter : context.getBeanProvider(RequestMappingHandlerAdapter.class)) {
      for (HttpMessageConverter<?> converter : adapter.getMessageConverters()) {
        if (converter.canRead(type, MediaType.APPLICATION_JSON)) {
          return read(converter, type, json);
        }
      }
    }
    return null;
  }

  @SuppressWarnings("unchecked") // The converter has said that it reads this type.
  private static @Nullable Throwable read(
      HttpMessageConverter<?> converter, Class<?> type, String json) {
    try {
      ((HttpMessageConverter<Object>) converter).read(type, request(json));
      return null;
    } catch (IOException | RuntimeException e) {
      return e instanceof HttpMessageNotReadableException ? e : null;
    }
  }

  private static ServerHttpRequest request(String json) {
    HttpHeaders headers = new HttpHeaders();
    headers.setContentType(MediaType.APPLICATION_JSON);
    return Stubs.of(
        ServerHttpRequest.class,
        Map.of("getHeaders", headers, "getBody", new ByteArrayInputStream(json.getBytes(UTF_8))));
  }

  @Override
  public Throwable missingBody(MethodParameter parameter) {
    return new HttpMessageNotReadableException("Required request body is missing", request(""));
  }

  @Override
  public @Nullable Throwable tooLarge(boolean multipart) {
    return multipart ? new MaxUploadSizeExceededException(-1) : null;
  }

  @Override
  public Throwable unsupported(MediaType sent, List<MediaType> supported) {
    return new HttpMediaTypeNotSupportedException(sent, supported, HttpMethod.POST);
  }

  @Override
  public Throwable notAcceptable(List<MediaType> offered) {
    return new HttpMediaTypeNotAcceptableException(offered);
  }

  @Override
  public Throwable missing(Source source, String name, MethodParameter parameter) {
    return switch (source) {
      case QUERY -> new MissingServletRequestParameterException(name, parameter, false);
      case HEADER -> new MissingRequestHeaderException(name, parameter);
      case COOKIE -> new MissingRequestCookieException(name, parameter);
      case PART -> new MissingServletRequestPartException(name);
    };
  }

  @Override
  public Throwable unsatisfied(List<String> conditions) {
    return new UnsatisfiedServletRequestParameterException(
        conditions.toArray(String[]::new), Map.of());
  }

  @Override
  public Throwable mismatch(String name, MethodParameter parameter, Exception cause) {
    return new MethodArgumentTypeMismatchException(
        "?", Parameters.element(parameter), name, parameter, cause);
  }

  @Override
  public Throwable invalid(MethodParameter parameter, BindingResult errors) {
    return new MethodArgumentNotValidException(parameter, errors);
  }
}
