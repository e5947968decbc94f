package dev.mishap.httpserver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.sun.net.httpserver.Filter;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.Pages;
import dev.mishap.Registration;
import dev.mishap.port.AnswerHeaders;
import dev.mishap.port.ClientFaults;
import dev.mishap.port.HttpChannel;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Answers the requests that fail in the JDK's {@code HttpServer}, and leaves the others as they
 * are.
 *
 * <pre>{@code
 * context.getFilters().add(new MishapHttpFilter(mishap));
 * }</pre>
 *
 * <p>Add it before any filter that replaces the streams. Thread-safe, so contexts may share one.
 *
 * <p>A body that the handler closes is ended only when the handler returns, unless it has reached
 * its declared length, its status is 300 or more, or another thread closes it. When a transfer is
 * aborted, earlier filters get an {@code IOException} that names the incident. Path prefixes in
 * settings are matched against the whole path, and not only the part after the context's.
 */
public final class MishapHttpFilter extends Filter {
  private final Mishap mishap;

  /** Creates a filter that answers by this handler's rules. */
  public MishapHttpFilter(Mishap mishap) {
    this.mishap = requireNonNull(mishap, "mishap");
  }

  @Override
  public String description() {
    return "Mishap's error handler";
  }

  @Override
  public void doFilter(HttpExchange exchange, Chain chain) throws IOException {
    ExchangeRequest request = new ExchangeRequest(exchange);
    HttpChannel channel = HttpChannel.of(request);
    Pages pages = mishap.pages().orElse(null);
    if (pages != null && pages.serves(request.path())) {
      byte[] sent = exchange.getRequestBody().readNBytes(Pages.LARGEST_BODY + 1);
      Pages.Answer page =
          pages.answer(Pages.Visit.anonymous(channel.build(), new String(sent, UTF_8)));
      page.headers().forEach(exchange.getResponseHeaders()::set);
      send(exchange, page.status(), page.body());
      return;
    }
    Optional<Outcome> debugPage = mishap.debugPage(channel.build());
    if (debugPage.isPresent()) {
      send(exchange, debugPage.get());
      return;
    }
    ClientFaults faults = new ClientFaults();
    OutputStream original = exchange.getResponseBody();
    DeferredClose body = new DeferredClose(exchange, faults);
    exchange.setStreams(faults.watch(exchange.getRequestBody()), body);
    try (Registration work = mishap.begin()) {
      try {
        chain.doFilter(DeferringExchange.wrapIfPossible(exchange, body));
        body.release();
      } catch (Throwable thrown) {
        if (exchange.getResponseCode() == -1) {
          // A later filter may have put a compressing stream on top of this filter's.
          exchange.setStreams(null, original);
          send(exchange, channel.faults(faults).handle(mishap, thrown));
        } else {
          body.abortUnlessWhole(channel.faults(faults).committed().handle(mishap, thrown).id());
        }
      }
    }
  }

  private static void send(HttpExchange exchange, Outcome outcome) throws IOException {
    Headers headers = exchange.getResponseHeaders();
    Map<String, List<String>> answer = AnswerHeaders.of(outcome, headers);
    headers.clear();
    answer.forEach(headers::put);
    send(exchange, outcome.status(), outcome.body());
  }

  private static void send(HttpExchange exchange, int status, String text) throws IOException {
    byte[] body = text.getBytes(UTF_8);
    exchange.getResponseHeaders().set("Content-Length", Integer.toString(body.length));
    boolean bodiless = body.length == 0 || exchange.getRequestMethod().equals("HEAD");
    exchange.sendResponseHeaders(status, bodiless ? -1 : body.length);
    if (!bodiless) {
      try (OutputStream out = exchange.getResponseBody()) {
        out.write(body);
      }
    }
  }
}
