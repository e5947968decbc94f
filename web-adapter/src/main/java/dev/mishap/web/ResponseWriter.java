package dev.mishap.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.Channel;
import dev.mishap.Outcome;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Replaces what an uncommitted response holds with an outcome. */
final class ResponseWriter {
  /** These describe the outcome's body, and would be wrong for the application's page. */
  private static final Set<String> OF_OUR_FORMAT =
      Set.of("content-language", "x-content-type-options");

  private final Exchange exchange;
  private final HttpServletRequest request;
  private final HttpServletResponse response;
  private final boolean bypassing;

  ResponseWriter(Exchange exchange, HttpServletRequest request, HttpServletResponse response) {
    this.exchange = exchange;
    this.request = request;
    this.response = response;
    this.bypassing = exchange.earlier.bypassedBy(response);
  }

  // Each of these returns false if only a part of the answer went out.

  /** Sends the outcome's own body. */
  boolean send(Outcome outcome) {
    return attempt(
        outcome,
        () -> {
          begin(outcome, true);
          writeBody(outcome);
        });
  }

  /** Has a view write the body, and sends the outcome's own if the view fails. */
  boolean show(ErrorView view, Outcome outcome, Throwable failure) {
    try {
      begin(outcome, !view.declared());
      view.show(request, response, outcome, failure, exchange.quirks);
      if (bypassing) {
        close();
      }
      return true;
    } catch (Throwable e) {
      report(e, "the error page " + view.location() + ", handling incident " + outcome.id());
      return exchange.reopen() && send(outcome);
    }
  }

  /**
   * Leaves the choice of a page to a container whose declarations cannot be seen. It gets neither
   * the exception nor a message, because its default page would show them.
   */
  boolean handOver(Outcome outcome) {
    return attempt(
        outcome,
        () -> {
          begin(outcome, false);
          request.setAttribute(Outcome.class.getName(), outcome);
          response.sendError(outcome.status());
        });
  }

  private boolean attempt(Outcome outcome, Answer answer) {
    try {
      answer.write();
      return true;
    } catch (IOException clientLeft) {
      return true;
    } catch (Throwable e) {
      report(e, "the answer to incident " + outcome.id());
      return false;
    }
  }

  private void report(Throwable thrown, String work) {
    // When a client leaves, the container may recycle the response under an async task's answer.
    if (!exchange.failures.ended()) {
      exchange.mishap.handle(thrown, Channel.of(Channel.Kind.REPORT, work));
    }
  }

  private void begin(Outcome outcome, boolean ourFormat) {
    List<Header> kept = new ArrayList<>();
    for (String name : response.getHeaderNames()) {
      if (outcome.keepsHeader(name)) {
        kept.add(new Header(name, new ArrayList<>(response.getHeaders(name))));
      }
    }
    // A filter that was passed by may fail as it writes what it holds, and the container hang up.
    boolean closing =
        bypassing
            || (exchange.upload.endangersConnection(request)
                && !(exchange.applicationReturned() && exchange.quirks.discardBody(response)));
    // resetBuffer would leave the choice of writer or stream as the application made it.
    response.reset();
    // Undertow's reset forgets neither of these.
    response.setCharacterEncoding((String) null);
    response.setContentLengthLong(-1);
    response.setStatus(outcome.status());
    for (Header header : kept) {
      restore(header);
    }
    for (Map.Entry<String, String> header : outcome.headers().entrySet()) {
      if (ourFormat || !OF_OUR_FORMAT.contains(header.getKey().toLowerCase(Locale.ROOT))) {
        put(header.getKey(), header.getValue(), kept);
      }
    }
    String encoding = exchange.earlier.encoding();
    if (encoding != null && !bypassing) {
      response.setHeader(EarlierFilters.ENCODING, encoding);
    }
    if (closing) {
      response.setHeader("Connection", "close");
    }
    if (ourFormat && outcome.contentType() != null) {
      response.setContentType(outcome.contentType());
    }
  }

  /** The first value replaces any that the container kept through its reset. */
  private void restore(Header header) {
    for (int i = 0; i < header.values.size(); i++) {
      if (i == 0) {
        response.setHeader(header.name, header.values.get(i));
      } else {
        response.addHeader(header.name, header.values.get(i));
      }
    }
  }

  /** Replaces a header that was kept, unless it is one whose values add up. */
  private void put(String name, String value, List<Header> kept) {
    if (name.equalsIgnoreCase("Vary") || name.equalsIgnoreCase("Set-Cookie")) {
      for (Header header : kept) {
        if (header.name.equalsIgnoreCase(name)) {
          if (!header.values.contains(value)) {
            response.addHeader(name, value);
          }
          return;
        }
      }
    }
    response.setHeader(name, value);
  }

  private void writeBody(Outcome outcome) throws IOException {
    byte[] body = outcome.body().getBytes(UTF_8);
    if (bypassing || !exchange.earlier.divert()) {
      response.setContentLength(body.length);
    }
    ServletOutputStream out = response.getOutputStream();
    if (!request.getMethod().equals("HEAD")) {
      out.write(body);
    }
    out.close();
  }

  private void close() throws IOException {
    try {
      response.getOutputStream().close();
    } catch (IllegalStateException usesWriter) {
      response.getWriter().close();
    }
  }

  private record Header(String name, List<String> values) {}

  private interface Answer {
    void write() throws IOException;
  }
}
