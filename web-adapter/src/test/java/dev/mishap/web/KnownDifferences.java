package dev.mishap.web;

import jakarta.servlet.http.HttpServletResponse;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The differences that stay, as docs/web.md lists them. All come from putting off a close until the
 * servlet returns. Whatever this class does not excuse must be the same with and without the
 * filter.
 */
final class KnownDifferences {
  private static final Set<String> ADDED_AT_COMMIT =
      Set.of(
          "Content-Length",
          "Content-Language",
          "Transfer-Encoding",
          "Date",
          "Connection",
          "Keep-Alive");

  private final Container container;
  private final Set<Call> afterClose = EnumSet.noneOf(Call.class);
  private boolean closePutOff;
  private boolean closedUncommitted;
  private boolean closedWithLength;
  private boolean declaredLength;
  private boolean resetTooLate;
  private boolean closeFailed;
  private volatile boolean failedInContainer;

  KnownDifferences(Container container) {
    this.container = container;
  }

  /** Notes a close, be it the application's or that at the end of a wrapped response's forward. */
  void closing(HttpServletResponse response) {
    declaredLength |= response.containsHeader("Content-Length");
    boolean putOff = response.getStatus() < 300;
    closePutOff |= putOff;
    closedUncommitted |= putOff && !response.isCommitted();
    closedWithLength |= putOff && declaredLength;
  }

  void closed(HttpServletResponse response) {
    closeFailed |= closedWithLength && !response.isCommitted();
  }

  void failedInContainer() {
    failedInContainer = true;
  }

  void before(Call call, HttpServletResponse response) {
    declaredLength |= response.containsHeader("Content-Length");
    resetTooLate |= call == Call.RESET && !closePutOff && response.isCommitted();
    if (closePutOff) {
      afterClose.add(call);
    }
  }

  void servletReturned() {
    closePutOff = false;
    closedUncommitted = false;
  }

  /** The headers that the container adds as it commits do not exist until it does. */
  boolean hidesHeader(String name) {
    boolean added =
        ADDED_AT_COMMIT.contains(name)
            || (container == Container.UNDERTOW && name.equals("Set-Cookie"));
    return (closedUncommitted && added) || hidesChanges();
  }

  /**
   * Undertow keeps headers and a buffer size that are set too late to have any effect, and its
   * getters show them. The filter drops them.
   */
  boolean hidesChanges() {
    return container == Container.UNDERTOW
        && afterClose.stream().anyMatch(call -> call.name().matches("(SET|ADD)_.*"));
  }

  /**
   * Whether a container may let a call through that the specification says a closed response
   * refuses. It depends on buffers that the filter cannot see, and on Undertow on what a refused
   * reset has cleared all the same. The client gets the same.
   */
  boolean hidesCalls(Wire without) {
    return switch (container) {
      case TOMCAT ->
          (afterClose.contains(Call.SET_TRAILERS)
                  && without.header("Transfer-Encoding").equals("chunked"))
              || afterClose.stream().anyMatch(KnownDifferences::usesTheRequestsBody);
      case UNDERTOW ->
          (resetTooLate && !afterClose.isEmpty())
              || (hasNoContent(without)
                  && Stream.of(Call.RESET, Call.RESET_BUFFER, Call.FORWARD)
                      .anyMatch(afterClose::contains));
      default -> false;
    };
  }

  /** Tomcat closes the request's body with the response, and so only when the servlet returns. */
  private static boolean usesTheRequestsBody(Call call) {
    return call.name().matches("READ_.*|SKIP_BYTES|MARK|REWIND|GET_PARAMETER");
  }

  private static boolean hasNoContent(Wire wire) {
    return wire.body().isEmpty() || wire.body().startsWith(Call.TRAILER);
  }

  /**
   * Whether the container itself failed the request, for a body that did not have its declared
   * length. Mishap answers that, and Jetty's error at the close comes when the servlet returns.
   */
  boolean failed(Wire without) {
    boolean jettyFailed =
        container.name().startsWith("JETTY")
            && (closeFailed
                || (closedWithLength && !without.whole())
                || without.header("Cache-Control").contains("must-revalidate"));
    return declaredLength && (failedInContainer || jettyFailed);
  }
}
