package dev.mishap.web.internal.answer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.Channel;
import dev.mishap.Pages;
import dev.mishap.port.HttpChannel;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Serves the inbox's pages, from the first filter or from the last.
 *
 * @param hasLastFilter whether a filter of Mishap's follows the application's authentication
 * @param completer adds what a framework knows of the caller
 */
public record PageServer(Pages pages, boolean hasLastFilter, UnaryOperator<Pages.Visit> completer) {
  private static final String WAITING = PageServer.class.getName();

  /** Returns whether the request was for a page, and has been answered. */
  public boolean serveFirst(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    RequestView view = view(request);
    if (request.getDispatcherType() != DispatcherType.REQUEST || !pages.serves(view.path())) {
      return false;
    }
    if (hasLastFilter && pages.waitsForUser(HttpChannel.of(view).build())) {
      request.setAttribute(WAITING, this);
      return false;
    }
    serve(request, response);
    return true;
  }

  /** Returns the server that has left this request to the last filter, or null. */
  public static @Nullable PageServer waitingFor(ServletRequest request) {
    return request.getAttribute(WAITING) instanceof PageServer server ? server : null;
  }

  public void serve(HttpServletRequest request, HttpServletResponse response) throws IOException {
    Channel channel = HttpChannel.of(view(request)).build();
    String body = request.getMethod().equals("POST") ? body(request) : "";
    Pages.Answer answer =
        pages.answer(
            completer.apply(
                new Pages.Visit(
                    channel, request.getRemoteUser(), request::isUserInRole, Map.of(), body)));
    byte[] bytes = answer.body().getBytes(UTF_8);
    response.setStatus(answer.status());
    answer.headers().forEach(response::setHeader);
    response.setContentLength(bytes.length);
    response.getOutputStream().write(bytes);
  }

  private static RequestView view(HttpServletRequest request) {
    return new RequestView(request, null, () -> null, null);
  }

  /** A filter that has looked for a CSRF token has used up a form's stream. */
  private static String body(HttpServletRequest request) throws IOException {
    String read = new String(request.getInputStream().readNBytes(Pages.LARGEST_BODY + 1), UTF_8);
    if (!read.isEmpty() || !String.valueOf(request.getContentType()).contains("urlencoded")) {
      return read;
    }
    StringJoiner form = new StringJoiner("&");
    request
        .getParameterMap()
        .forEach(
            (name, values) -> {
              for (String value : values) {
                form.add(URLEncoder.encode(name, UTF_8) + "=" + URLEncoder.encode(value, UTF_8));
              }
            });
    return form.toString();
  }
}
