package dev.mishap.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.Channel;
import dev.mishap.Mishap;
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
import org.jspecify.annotations.Nullable;

/** Replaces what an uncommitted response holds with an outcome. */
final class ResponseWriter {
  /** Beside Content-*, these describe the abandoned body, or would have a proxy serve another. */
  private static final Set<String> OF_THE_BODY =
      Set.of(
          "etag",
          "last-modified",
          "expires",
          "age",
          "cache-control",
          "cdn-cache-control",
          "surrogate-control",
          "accept-ranges",
          "location",
          "refresh",
          "transfer-encoding",
          "trailer",
          "digest",
          "repr-digest",
          "x-accel-redirect",
          "x-accel-expires",
          "x-sendfile");

  private final Mishap mishap;
  private final HttpServletRequest request;
  private final HttpServletResponse response;

  ResponseWriter(Mishap mishap, HttpServletRequest request, HttpServletResponse response) {
    this.mishap = mishap;
    this.request = request;
    this.response = response;
  }

  /** Returns false if only a part of the answer went out. */
  boolean send(Outcome outcome, @Nullable Throwable failure) {
    try {
      begin(outcome);
      String forward = outcome.forward();
      if (forward != null && failure != null) {
        try {
          OwnView.forward(forward, request, response, outcome, failure);
          return true;
        } catch (Throwable e) {
          mishap.handle(
              e,
              Channel.of(
                  Channel.Kind.REPORT,
                  "the error page " + forward + ", handling incident " + outcome.id()));
          if (response.isCommitted()) {
            return false;
          }
          begin(outcome);
        }
      }
      writeBody(outcome);
      return true;
    } catch (IOException clientLeft) {
      return true;
    } catch (Throwable e) {
      mishap.handle(e, Channel.of(Channel.Kind.REPORT, "the answer to incident " + outcome.id()));
      return false;
    }
  }

  private void begin(Outcome outcome) {
    Map<String, List<String>> kept = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String name : response.getHeaderNames()) {
      if (survives(name.toLowerCase(Locale.ROOT), outcome.status())) {
        kept.put(name, new ArrayList<>(response.getHeaders(name)));
      }
    }
    outcome
        .headers()
        .forEach(
            (name, value) -> {
              List<String> values = kept.computeIfAbsent(name, absent -> new ArrayList<>(1));
              if (!name.equalsIgnoreCase("Vary") && !name.equalsIgnoreCase("Set-Cookie")) {
                values.clear();
              }
              if (!values.contains(value)) {
                values.add(value);
              }
            });
    // resetBuffer would leave the choice of writer or stream as the application made it.
    response.reset();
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
    if (outcome.contentType() != null) {
      response.setContentType(outcome.contentType());
    }
  }

  private void writeBody(Outcome outcome) throws IOException {
    byte[] body = outcome.body().getBytes(UTF_8);
    response.setContentLength(body.length);
    ServletOutputStream out = response.getOutputStream();
    if (!request.getMethod().equals("HEAD")) {
      out.write(body);
    }
    out.close();
  }

  private static boolean survives(String name, int status) {
    if (name.startsWith("content-")) {
      // RFC 9110, 15.5.17: a 416 gives the resource's length in Content-Range.
      return name.startsWith("content-security-policy")
          || (status == 416 && name.equals("content-range"));
    }
    return !OF_THE_BODY.contains(name);
  }
}
