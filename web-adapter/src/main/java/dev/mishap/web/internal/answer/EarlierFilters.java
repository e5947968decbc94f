package dev.mishap.web.internal.answer;

import dev.mishap.web.internal.container.ServletContainer;
import dev.mishap.web.internal.state.RequestState;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The wrappers of filters that come before Mishap's. An answer goes through them, unless one would
 * mix it with the abandoned body: many that buffer or compress know nothing of reset.
 */
final class EarlierFilters {
  static final String ENCODING = "Content-Encoding";

  private final RequestState state;
  private final HttpServletResponse response;
  private final @Nullable String encoding;

  EarlierFilters(RequestState state) {
    this.state = state;
    this.response = state.response();
    this.encoding =
        response instanceof ServletResponseWrapper ? response.getHeader(ENCODING) : null;
  }

  /** Returns the encoding that an earlier filter had announced for whatever passes through it. */
  @Nullable String encoding() {
    return encoding;
  }

  /** Whether an answer that is written there passes the wrappers by. */
  boolean bypassedBy(HttpServletResponse target) {
    return target != response && response instanceof ServletResponseWrapper;
  }

  /** Whether a wrapper may change the body, so that its length is not known. */
  boolean divert() {
    return anyWrapper(EarlierFilters::diverts);
  }

  /** Returns where to write an answer. It must be asked before anything is reset. */
  HttpServletResponse target() {
    if (!anyWrapper(wrapper -> diverts(wrapper) && !forgets(wrapper))
        || !(ServletContainer.unwrap(response) instanceof HttpServletResponse own)) {
      return response;
    }
    try {
      boolean holding =
          response.containsHeader(ENCODING)
              ? state.download().opened() || !isEmpty(own)
              : state.length().writes() > 0 && isEmpty(own);
      return holding ? own : response;
    } catch (RuntimeException recycled) {
      return response;
    }
  }

  private boolean anyWrapper(Predicate<ServletResponse> test) {
    for (ServletResponse each = response;
        each instanceof ServletResponseWrapper wrapper;
        each = wrapper.getResponse()) {
      if (test.test(each)) {
        return true;
      }
    }
    return false;
  }

  /** The API's only way to tell is that a buffer with content cannot be resized. */
  private static boolean isEmpty(HttpServletResponse own) {
    try {
      own.setBufferSize(own.getBufferSize());
      return true;
    } catch (IllegalStateException hasContent) {
      return false;
    }
  }

  private static boolean diverts(ServletResponse wrapper) {
    return overrides(wrapper, "getOutputStream") || overrides(wrapper, "getWriter");
  }

  private static boolean forgets(ServletResponse wrapper) {
    return overrides(wrapper, "reset");
  }

  private static boolean overrides(ServletResponse wrapper, String method) {
    try {
      return wrapper.getClass().getMethod(method).getDeclaringClass()
          != ServletResponseWrapper.class;
    } catch (NoSuchMethodException e) {
      return false;
    }
  }
}
