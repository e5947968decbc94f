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
import java.util.TreeMap;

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
    Map<String, List<String>> kept = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String name : response.getHeaderNames()) {
      if (outcome.keepsHeader(name)) {
        kept.put(name, new ArrayList<>(response.getHeaders(name)));
      }
    }
    outcome
        .headers()
        .forEach(
            (name, value) -> {
              if (!ourFormat && OF_OUR_FORMAT.contains(name.toLowerCase(Locale.ROOT))) {
                return;
              }
              List<String> values = kept.computeIfAbsent(name, absent -> new ArrayList<>(1));
              if (!name.equalsIgnoreCase("Vary") && !name.equalsIgnoreCase("Set-Cookie")) {
                values.clear();
              }
              if (!values.contains(value)) {
                values.add(value);
              }
            });
    String encoding = exchange.earlier.encoding();
    if (encoding != null && !bypassing) {
      kept.put(EarlierFilters.ENCODING, List.of(encoding));
    }
    // A filter that was passed by may fail as it writes what it holds, and the container hang up.
    if (bypassing
        || (exchange.upload.endangersConnection(request)
            && !(exchange.applicationReturned() && exchange.quirks.discardBody(response)))) {
      kept.put("Connection", List.of("close"));
    }
    // resetBuffer would leave the choice of writer or stream as the application made it.
    response.reset();
    // Undertow's reset forgets neither of these.
    response.setCharacterEncoding((String) null);
    response.setContentLengthLong(-1);
    response.setStatus(outcome.status());
    kept.forEach(
        (name, values) -> {
          for (int i = 0; i < values.size(); i++) {
            if (i == 0) {
              response.setHeader(name, values.get(i));
            } else {
              response.addHeader(name, values.get(i));
            }
          }
        });
    if (ourFormat && outcome.contentType() != null) {
      response.setContentType(outcome.contentType());
    }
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

  private interface Answer {
    void write() throws IOException;
  }
}
