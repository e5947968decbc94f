package dev.mishap.web;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import dev.mishap.Pages;
import dev.mishap.web.internal.answer.ErrorPages;
import dev.mishap.web.internal.answer.PageServer;
import dev.mishap.web.internal.answer.RequestFailure;
import dev.mishap.web.internal.container.ServletContainer;
import dev.mishap.web.internal.dispatch.AsyncExchanges;
import dev.mishap.web.internal.dispatch.Containers;
import dev.mishap.web.internal.dispatch.Exchange;
import dev.mishap.web.internal.dispatch.FilterMappings;
import dev.mishap.web.internal.state.RequestState;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Collections;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/**
 * Answers the failures of servlets and later filters, in any Servlet 6.0 or 6.1 container.
 *
 * <pre>{@code
 * new MishapFilter(mishap).register(servletContext);
 * }</pre>
 *
 * <p>Thread-safe. A response that the application wrote itself is left alone, whatever its status.
 *
 * <h2>While a close is delayed</h2>
 *
 * <p>The filter delays closing the response until the servlet returns, since try-with-resources
 * closes it on the way out of a failure too. It does not if the status is 300 or more, if the body
 * has reached its declared length, or on a thread of your own executor. It closes early if the
 * servlet goes on to create a session, change its id, call {@code authenticate}, or ask for a body
 * that waits for {@code 100 Continue}. Meanwhile the response acts as a committed one, with these
 * differences:
 *
 * <ul>
 *   <li>Its getters do not show the headers that a container adds as it commits, such as {@code
 *       Content-Length}, {@code Date}, and on Undertow {@code Set-Cookie}. The client still gets
 *       them.
 *   <li>On Undertow, they do not show a header or a buffer size that was set after the close, which
 *       Undertow would store and never send. Invalidating the session still sends the cookie that
 *       deletes it, as that does not pass through the filter.
 *   <li>On Undertow, {@code reset}, {@code resetBuffer} and {@code forward} may throw where they
 *       otherwise would not, or the reverse, and so may {@code setTrailerFields} on Tomcat. The
 *       container decides by buffers that the filter cannot see. The client gets the same response.
 *   <li>On Tomcat, the request's body can still be read.
 *   <li>On Jetty, closing a body that is shorter than its declared length fails only when the
 *       servlet returns, and Mishap answers that.
 * </ul>
 *
 * <h2>Wrappers</h2>
 *
 * <p>A request listener is given the container's own request, which is not equal to the servlet's;
 * compare their {@code getRequestId()}. The container copies static files through the wrappers,
 * without a short cut such as {@code sendfile}, and so may compress or chunk them differently. It
 * also counts an async request as wrapped, which shows in {@code hasOriginalRequestAndResponse},
 * and on Tomcat in the dispatcher type after a forward that went async.
 *
 * <p>An answer is written through the wrappers of earlier filters. If one may hold a part of the
 * failed body and does not override {@code reset}, the answer bypasses them, with {@code
 * Connection: close}. An answer also has that header if the container might not wait for the rest
 * of an unread body. When a blocking request's transfer is aborted, earlier filters get an {@code
 * IOException} if one of them has wrapped the response, or on Jetty over HTTP/2.
 *
 * <h2>A client that has left</h2>
 *
 * <p>The client is blamed only for an exception that the request's or the response's own stream
 * threw, or that has one as a cause. A {@code PrintWriter} never throws, so throw a plain exception
 * on the line of its check or on the next: {@code if (writer.checkError()) throw new
 * IOException();}.
 *
 * <h2>Limits of single containers</h2>
 *
 * <ul>
 *   <li>Undertow itself answers a request that declares a body over its limit, and Tomcat one for a
 *       servlet whose {@code init} failed. Jetty answers an unsatisfiable range of a static file
 *       with a 416 that has no body. None of these is an incident.
 *   <li>Undertow closes the connection on a stalled or oversized upload before anyone can answer,
 *       and so does Tomcat on a form that is cut short or stalls. The servlet's exception is still
 *       logged as the client's fault.
 *   <li>Undertow starts a filter that you mapped yourself only at the first request, which then
 *       lacks the dispatcher types and the async support that {@link #init} adds. Use {@link
 *       #register}, or have Undertow start its filters eagerly.
 * </ul>
 */
public final class MishapFilter implements Filter {
  private static final String COMPLETER = Pages.Visit.class.getName();

  private final @Nullable Throwable startupFailure;
  private final String startupIncident;
  private final AsyncExchanges async = new AsyncExchanges();
  private volatile @Nullable Mishap mishap;
  private volatile @Nullable ServletContainer container;
  private volatile @Nullable PageServer pages;
  private volatile boolean seesAsyncDispatches;

  /**
   * Creates a filter for web.xml. It uses the {@link Mishap} in the context attribute {@code
   * dev.mishap.Mishap}, or else builds one with its init parameters as settings.
   */
  public MishapFilter() {
    this(null, null, "");
  }

  /** Creates a filter to {@linkplain #register register}, or to map to {@code /*}. */
  public MishapFilter(Mishap mishap) {
    this(requireNonNull(mishap, "mishap"), null, "");
  }

  private MishapFilter(
      @Nullable Mishap mishap, @Nullable Throwable startupFailure, String startupIncident) {
    this.mishap = mishap;
    this.startupFailure = startupFailure;
    this.startupIncident = startupIncident;
  }

  /** Reports a failed start-up, and returns a filter that answers every request with 503. */
  public static MishapFilter unavailable(Mishap mishap, Throwable startupFailure) {
    return new MishapFilter(mishap, startupFailure, mishap.report(startupFailure));
  }

  /**
   * Maps this filter before the others, for every path and dispatcher type, with async support, and
   * an {@link MdcCaptureFilter} after them. Call it while the context starts, before adding other
   * filters in code.
   *
   * @throws IllegalStateException if the context has started, or has a filter named {@code mishap}
   */
  public void register(ServletContext context) {
    FilterMappings.register(context, this);
  }

  /**
   * Says that a framework has caught this exception, and may answer it itself. If it then calls
   * {@code sendError}, the incident is about the exception, and the status that was sent is the
   * port's suggestion. If it sets a status of 500 or more, its answer stands, and gets the header
   * of an incident about the exception. In both cases the channel {@linkplain
   * dev.mishap.Channel#unwrap unwraps} to an {@code HttpException} with that status.
   *
   * @param caught null to take it back
   * @return false, having done nothing, if the request does not pass through a filter
   */
  public static boolean frameworkCaught(ServletRequest request, @Nullable Throwable caught) {
    Exchange exchange = Exchange.of(request);
    if (exchange != null) {
      exchange.frameworkCaught(caught);
    }
    return exchange != null;
  }

  /**
   * Reports an exception that a framework has caught and is about to answer in its own way, as with
   * a redirect. The incident has the request's details, and the response gets its id as a header.
   * It does nothing if the request does not pass through a filter.
   */
  public static void report(ServletRequest request, Throwable caught) {
    Exchange exchange = Exchange.of(request);
    if (exchange != null) {
      exchange.report(caught);
    }
  }

  /**
   * Answers an exception that a framework has caught, as if it had reached the filter. Whatever the
   * framework still writes is dropped. If the response is committed, the transfer is aborted when
   * the framework returns, or completes its async cycle.
   *
   * @param response the one that the framework was given, or a wrapper of it
   * @param caught any throwable
   * @throws IllegalStateException with {@code caught} as its cause, if the response does not pass
   *     through a filter
   */
  public static void answer(ServletResponse response, Throwable caught) {
    Exchange exchange = Exchange.of(response);
    if (exchange == null) {
      throw new IllegalStateException(
          "This response has not passed through a MishapFilter. Register one for all paths.",
          caught);
    }
    exchange.answer(caught);
  }

  /**
   * Lets a framework add what it knows of each caller of the inbox's pages. By default the pages
   * have the request's remote user and its roles.
   *
   * @param completer called on the request's thread
   */
  public static void completeVisits(ServletContext context, UnaryOperator<Pages.Visit> completer) {
    context.setAttribute(COMPLETER, requireNonNull(completer, "completer"));
  }

  @Override
  public void init(FilterConfig config) {
    if (mishap == null) {
      mishap =
          config.getServletContext().getAttribute(Mishap.class.getName()) instanceof Mishap shared
              ? shared
              : build(config);
    }
    ServletContainer found = Containers.of(config.getServletContext());
    container = found;
    seesAsyncDispatches = FilterMappings.complete(config);
    ErrorPages.warnIfUnused(config.getServletContext(), found, requireNonNull(mishap));
    pages =
        requireNonNull(mishap)
            .pages()
            .map(own -> server(own, config.getServletContext()))
            .orElse(null);
  }

  @SuppressWarnings("unchecked") // completeVisits has set the attribute.
  private static PageServer server(Pages own, ServletContext context) {
    return new PageServer(
        own,
        FilterMappings.hasLastFilter(context),
        visit ->
            context.getAttribute(COMPLETER) instanceof UnaryOperator<?> completer
                ? ((UnaryOperator<Pages.Visit>) completer).apply(visit)
                : visit);
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (!(request instanceof HttpServletRequest httpRequest)
        || !(response instanceof HttpServletResponse httpResponse)) {
      chain.doFilter(request, response);
      return;
    }
    PageServer server = pages;
    if (server != null && server.serveFirst(httpRequest, httpResponse)) {
      return;
    }
    Exchange exchange = find(request, response);
    if (exchange == null && request.getDispatcherType() == DispatcherType.INCLUDE) {
      // No answer can be given from inside an include.
      chain.doFilter(request, response);
      return;
    }
    exchange = exchange == null ? begin(httpRequest, httpResponse) : exchange;
    exchange.dispatch(httpRequest, httpResponse, unlessUnavailable(chain));
    async.addIfAsync(request, exchange);
  }

  /** Returns null for a request's first dispatch, and for a forward that has shed all wrappers. */
  private @Nullable Exchange find(ServletRequest request, ServletResponse response) {
    Exchange exchange = Exchange.of(request);
    exchange = exchange != null ? exchange : Exchange.of(response);
    if (exchange == null) {
      return async.find(request);
    }
    return exchange.isLeftBehindBy(request, response) ? null : exchange;
  }

  private Exchange begin(HttpServletRequest request, HttpServletResponse response) {
    ServletContainer known = container;
    return new Exchange(
        RequestState.of(
            requireNonNull(mishap, "MishapFilter.init was not called"),
            known != null ? known : Containers.of(request.getServletContext()),
            request,
            response),
        seesAsyncDispatches);
  }

  private FilterChain unlessUnavailable(FilterChain chain) {
    Throwable cause = startupFailure;
    if (cause == null) {
      return chain;
    }
    return (in, out) -> {
      throw new RequestFailure(
          503,
          "The application failed to start; see incident " + startupIncident,
          cause,
          Level.WARN);
    };
  }

  @Override
  public void destroy() {
    Mishap used = mishap;
    if (used != null) {
      used.close();
    }
  }

  private static Mishap build(FilterConfig config) {
    Mishap.Builder builder = Mishap.builder();
    for (String name : Collections.list(config.getInitParameterNames())) {
      builder.set(name, config.getInitParameter(name));
    }
    return builder.build();
  }
}
