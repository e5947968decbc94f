package dev.mishap.jaxrs.internal.exchange;

import jakarta.ws.rs.ext.Providers;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What only the implementation knows of a request. Nothing is asked until something fails. */
public interface Host {
  Providers providers();

  /** Returns null outside a servlet container. */
  default @Nullable ServletExchange servlet() {
    return null;
  }

  /** Returns the request's object of a server's class, such as Netty's context, or null. */
  default @Nullable Object serverObject(String className) {
    return null;
  }

  /** Returns the caller's address, or null. */
  default @Nullable String client() {
    return null;
  }

  /** Returns the form that the implementation has read, without reading one. */
  default Map<String, List<String>> form() {
    return Map.of();
  }

  /** Returns the name of the parameter that the implementation could not convert, or null. */
  default @Nullable String unconverted(Throwable exception) {
    return null;
  }

  /** Returns the resource method that the request was matched to, or null. */
  default @Nullable Method resourceMethod() {
    return null;
  }

  /** Returns the status that one of the implementation's own exceptions stands for, or 0. */
  default int statusOf(Throwable exception) {
    return 0;
  }
}
