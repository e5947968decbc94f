package dev.mishap.web.internal.answer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.Channel;
import dev.mishap.Outcome;
import dev.mishap.port.AnswerHeaders;
import dev.mishap.web.internal.state.RequestState;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Replaces what an uncommitted response holds with an outcome. Each method that answers returns
 * false if only a part of the answer went out.
 */
final class AnswerWriter {
  private interface Step {
    void run() throws IOException;
  }

  private final RequestState state;
  private final EarlierFilters earlier;
  private final HttpServletRequest request;
  private final HttpServletResponse response;
  private final boolean bypassing;
  private volatile @Nullable Thread answering;
  private volatile boolean handedOver;

  AnswerWriter(
      RequestState state,
      EarlierFilters earlier,
      HttpServletRequest request,
      HttpServletResponse response) {
    this.state = state;
    this.earlier = earlier;
    this.request = request;
    this.response = response;
    this.bypassing = earlier.bypassedBy(response);
  }

  /** Whether a dispatch on this thread is one to the application's page for the answer. */
  boolean showingPage() {
    return answering == Thread.currentThread() || handedOver;
  }

  /** Whether the answer went to the earlier filters' wrappers, which may still be holding it. */
  boolean wroteToWrappers() {
    return !bypassing && !handedOver;
  }

  /**
   * Answers with the page that the outcome asks for, or else with the outcome's own body.
   *
   * @param chosen the error page that the container has already chosen, or null
   */
  boolean answer(Outcome outcome, Throwable failure, @Nullable ErrorView chosen) {
    answering = Thread.currentThread();
    try {
      String forward = outcome.forward();
      ErrorView view = forward == null ? null : ErrorView.forwardingTo(forward);
      if (outcome.containerPage() && chosen != null) {
        view = chosen;
      } else if (outcome.containerPage()) {
        ErrorPages pages = ErrorPages.of(request.getServletContext(), state.container());
        if (pages == null) {
          return handOver(outcome);
        }
        ErrorView declared =
            pages.find(
                outcome.status(), ErrorView.thrown(failure), state.mishap().usesContainerPages());
        view = declared == null ? view : declared;
      }
      return view == null ? send(outcome) : show(view, outcome, failure);
    } finally {
      answering = null;
    }
  }

  /** Sends the outcome's own body. */
  boolean send(Outcome outcome) {
    return attempt(
        outcome,
        () -> {
          begin(outcome, true);
          byte[] body = outcome.body().getBytes(UTF_8);
          if (bypassing || !earlier.divert()) {
            response.setContentLength(body.length);
          }
          ServletOutputStream out = response.getOutputStream();
          if (!request.getMethod().equals("HEAD")) {
            out.write(body);
          }
          out.close();
        });
  }

  /** Has a view write the body, and sends the outcome's own if the view fails. */
  private boolean show(ErrorView view, Outcome outcome, Throwable failure) {
    try {
      begin(outcome, !view.declared());
      view.show(request, response, outcome, failure, state.container());
      if (bypassing) {
        close();
      }
      return true;
    } catch (Throwable e) {
      report(e, "the error page " + view.location() + ", handling incident " + outcome.id());
      return state.reopen() && send(outcome);
    }
  }

  /**
   * Leaves the choice of a page to a container whose declarations cannot be seen. It gets neither
   * the exception nor a message, because its default page would show them.
   */
  private boolean handOver(Outcome outcome) {
    handedOver = true;
    return attempt(
        outcome,
        () -> {
          begin(outcome, false);
          request.setAttribute(Outcome.class.getName(), outcome);
          response.sendError(outcome.status());
        });
  }

  private boolean attempt(Outcome outcome, Step answer) {
    try {
      answer.run();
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
    if (!state.progress().ended()) {
      state.mishap().handle(thrown, Channel.of(Channel.Kind.REPORT, work));
    }
  }

  /** Resets the response, and sets the answer's status and headers. */
  private void begin(Outcome outcome, boolean ourFormat) {
    Map<String, Collection<String>> abandoned = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    response.getHeaderNames().forEach(name -> abandoned.put(name, response.getHeaders(name)));
    Map<String, List<String>> headers =
        ourFormat
            ? AnswerHeaders.of(outcome, abandoned)
            : AnswerHeaders.forPage(outcome, abandoned);
    String encoding = earlier.encoding();
    if (encoding != null && !bypassing) {
      headers.put(EarlierFilters.ENCODING, List.of(encoding));
    }
    // A filter that was passed by may fail as it writes what it holds, and the container hang up.
    if (bypassing || (state.upload().endangersConnection(request) && !discardUpload())) {
      headers.put("Connection", List.of("close"));
    }
    // resetBuffer would leave the choice of writer or stream as the application made it.
    response.reset();
    // Undertow's reset forgets neither of these.
    response.setCharacterEncoding((String) null);
    response.setContentLengthLong(-1);
    response.setStatus(outcome.status());
    headers.forEach(this::setHeader);
  }

  private boolean discardUpload() {
    return state.progress().applicationReturned() && state.container().discardBody(response);
  }

  /** The first value replaces any that the container kept through its reset. */
  private void setHeader(String name, List<String> values) {
    for (int i = 0; i < values.size(); i++) {
      if (name.equals("Content-Type")) {
        // A filter that compresses by type watches this method.
        response.setContentType(values.get(i));
      } else if (i == 0) {
        response.setHeader(name, values.get(i));
      } else {
        response.addHeader(name, values.get(i));
      }
    }
  }

  private void close() throws IOException {
    try {
      response.getOutputStream().close();
    } catch (IllegalStateException usesWriter) {
      response.getWriter().close();
    }
  }
}
