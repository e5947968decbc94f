package dev.mishap.internal.snapshot;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.lang.reflect.Method;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads another service's reply from the exception of a client library. It calls only public
 * methods, by their names, since any of these libraries may be absent.
 */
public final class RemoteReplies {
  private static final String HEADER = "incident-id";
  private static final int SEARCHED_CHARS = 8 * 1024;

  /** The getters of one class of exception. A dot joins a getter to one of its result. */
  private record Getters(String status, String headers, String body) {}

  private static final Getters REST_CLIENT =
      new Getters("getStatusCode.value", "getResponseHeaders", "getResponseBodyAsByteArray");
  private static final Getters GRPC = new Getters("getStatus.getCode.name", "getTrailers", "");
  private static final Map<String, Getters> BY_CLASS =
      Map.of(
          "dev.mishap.client.RemoteProblemException",
          new Getters("status", "headers", "body"),
          "org.springframework.web.client.RestClientResponseException",
          REST_CLIENT,
          "org.springframework.web.client.UnknownContentTypeException",
          REST_CLIENT,
          "org.springframework.web.reactive.function.client.WebClientResponseException",
          new Getters("getStatusCode.value", "getHeaders", "getResponseBodyAsByteArray"),
          "feign.FeignException",
          new Getters("status", "responseHeaders", "contentUTF8"),
          "io.grpc.StatusRuntimeException",
          GRPC,
          "io.grpc.StatusException",
          GRPC);

  private RemoteReplies() {}

  /** Returns a reply's HTTP status as an Integer, or the name of its gRPC code, or else null. */
  public static @Nullable Object status(Throwable link) {
    Getters getters = gettersOf(link);
    return getters == null ? null : get(link, getters.status());
  }

  /**
   * Returns the id that another Mishap gave to the reply behind a failure, or null. It is always a
   * UUID, whatever the other service sent.
   */
  public static @Nullable String incidentId(Throwable thrown) {
    for (Throwable link : Causes.chain(thrown)) {
      String id = ownId(link);
      // Where the user's exception for a code takes no cause, mishap-client attaches it this way.
      Throwable[] suppressed = link.getSuppressed();
      for (int i = 0; id == null && i < suppressed.length; i++) {
        id = ownId(suppressed[i]);
      }
      if (id != null) {
        return id;
      }
    }
    return null;
  }

  private static @Nullable String ownId(Throwable link) {
    Getters getters = gettersOf(link);
    if (getters == null) {
      return null;
    }
    Object headers = get(link, getters.headers());
    if (headers != null && header(headers) instanceof String id && Ids.ANY.matcher(id).matches()) {
      return id.toLowerCase(Locale.ROOT);
    }
    // A gateway may drop the header. The document's instance has the same id.
    Object body = get(link, getters.body());
    String text =
        body instanceof byte[] raw
            ? new String(raw, 0, Math.min(raw.length, SEARCHED_CHARS), ISO_8859_1)
            : String.valueOf(body);
    Matcher instance =
        Ids.INSTANCE.matcher(text).region(0, Math.min(text.length(), SEARCHED_CHARS));
    return instance.find() ? instance.group(1) : null;
  }

  private static @Nullable Getters gettersOf(Throwable link) {
    for (Class<?> type = link.getClass(); type != null; type = type.getSuperclass()) {
      Getters getters = BY_CLASS.get(type.getName());
      if (getters != null) {
        return getters;
      }
    }
    return null;
  }

  private static @Nullable Object header(Object headers) {
    try {
      if (headers instanceof Map<?, ?> map) {
        for (Map.Entry<?, ?> entry : map.entrySet()) {
          if (HEADER.equalsIgnoreCase(String.valueOf(entry.getKey()))) {
            return ((Collection<?>) entry.getValue()).iterator().next();
          }
        }
        return null;
      }
      Class<?> type = headers.getClass();
      ClassLoader loader = type.getClassLoader();
      if (!type.getName().equals("io.grpc.Metadata")) {
        return Class.forName("org.springframework.http.HttpHeaders", false, loader)
            .getMethod("getFirst", String.class)
            .invoke(headers, HEADER);
      }
      Class<?> key = Class.forName("io.grpc.Metadata$Key", false, loader);
      var ascii = type.getField("ASCII_STRING_MARSHALLER");
      Method named = key.getMethod("of", String.class, ascii.getType());
      return type.getMethod("get", key)
          .invoke(headers, named.invoke(null, HEADER, ascii.get(null)));
    } catch (Throwable unreadable) {
      return null;
    }
  }

  private static @Nullable Object get(Throwable link, String getters) {
    try {
      // The declared types are public, where the objects' own classes may not be.
      Class<?> type = link.getClass();
      while (!BY_CLASS.containsKey(type.getName())) {
        type = type.getSuperclass();
      }
      Object value = link;
      for (String name : getters.split("\\.", -1)) {
        Method getter = type.getMethod(name);
        value = getter.invoke(value);
        type = getter.getReturnType();
      }
      return value;
    } catch (Throwable unreadable) {
      return null;
    }
  }

  /** In a class of their own, so that no other failure pays for compiling them. */
  private static final class Ids {
    static final Pattern ANY =
        Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

    /** Other servers put UUIDs there too, so only Mishap's version 7 counts. */
    static final Pattern INSTANCE =
        Pattern.compile(
            "instance\\W{1,8}urn:uuid:([0-9a-f]{8}-[0-9a-f]{4}-7[0-9a-f]{3}-[0-9a-f]{4}-[0-9a-f]{12})");
  }
}
