package dev.mishap.jaxrs;

import jakarta.ws.rs.ext.Providers;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What only the implementation knows of a request. Nothing is asked until something fails. */
interface Host {
  Providers providers();

  /** Returns null outside a servlet container. */
  default @Nullable ServletSide servlet() {
    return null;
  }

  /** Returns the implementation's object that writes to the server's own response, or null. */
  default @Nullable Object writer() {
    return null;
  }

  /** Returns the form that the implementation has read, without reading one. */
  default Map<String, List<String>> form() {
    return Map.of();
  }

  /** Returns the status that one of the implementation's own exceptions stands for, or 0. */
  default int statusOf(Throwable exception) {
    return 0;
  }
}
