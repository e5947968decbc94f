package dev.mishap.spring.internal.openapi;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Map;

/** Stands in for a request. Spring's own classes for one need a server, or differ by version. */
final class Stubs {
  private Stubs() {}

  /** Returns an object whose methods give the values under their names. The others throw. */
  static <T> T of(Class<T> type, Map<String, Object> values) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          if (values.containsKey(method.getName())) {
            return values.get(method.getName());
          } else if (method.isDefault()) {
            return InvocationHandler.invokeDefault(proxy, method, arguments);
          } else if (method.getName().equals("toString")) {
            return "a request for the OpenAPI document";
          }
          throw new UnsupportedOperationException(method.getName());
        };
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
