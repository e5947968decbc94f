package dev.mishap.web.internal.dispatch;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the exchange of an async request whose next dispatch comes without the filter's wrappers.
 * An attribute would do that too, but the application's attribute listeners would hear of it.
 */
public final class AsyncExchanges {
  /**
   * The container holds an exchange, through its async listener, for as long as the request lasts.
   * It does not always say when that is over, so nothing here may keep either of them alive.
   */
  private final Map<ServletRequest, WeakReference<Exchange>> waiting =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** Notes an exchange whose dispatch has returned, if it has gone async. */
  public void addIfAsync(ServletRequest request, Exchange exchange) {
    if (exchange.isAsync()) {
      waiting.put(unwrap(request), new WeakReference<>(exchange));
    }
  }

  public @Nullable Exchange find(ServletRequest request) {
    WeakReference<Exchange> known =
        request.getDispatcherType() == DispatcherType.REQUEST ? null : waiting.get(unwrap(request));
    Exchange exchange = known == null ? null : known.get();
    // Tomcat may use one request object for many requests.
    return exchange != null && exchange.isAsync() ? exchange : null;
  }

  private static ServletRequest unwrap(ServletRequest request) {
    return request instanceof ServletRequestWrapper wrapper
        ? unwrap(wrapper.getRequest())
        : request;
  }
}
