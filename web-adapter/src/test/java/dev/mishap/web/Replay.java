package dev.mishap.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** Plays a sequence inside a container, and keeps what each call returned or threw. */
final class Replay {
  static final String PATH = "/do/play";

  interface Nested {
    void run() throws Exception;
  }

  final Sequence sequence;
  final CompletableFuture<List<String>> seen = new CompletableFuture<>();
  HttpServletRequest in;
  HttpServletResponse out;
  int written;

  private final List<String> trace = new ArrayList<>();
  private final Iterator<Sequence.Step> steps;
  private final KnownDifferences known;
  private final Executor ownThreads;
  private ServletOutputStream stream;
  private PrintWriter writer;
  private ServletInputStream input;
  private BufferedReader reader;
  private final Container container;
  private int depth;
  private boolean ended;
  private boolean wrapped;
  private boolean offContainer;

  /** While this is set, no step is played. It completes when the container has the thread back. */
  private CompletableFuture<Void> suspended;

  Replay(Sequence sequence, Container container, Executor ownThreads) {
    this.sequence = sequence;
    this.steps = sequence.steps().iterator();
    this.known = new KnownDifferences(container);
    this.ownThreads = ownThreads;
    this.container = container;
  }

  KnownDifferences known() {
    return known;
  }

  /** Called by the outermost filter, as a dispatch from the container begins. */
  void dispatchBegins() {
    suspended = null;
    offContainer = false;
  }

  /** Called by the outermost filter, as such a dispatch ends. */
  void dispatchEnds() {
    known.servletReturned();
    if (suspended == null) {
      seen.complete(trace);
    } else {
      suspended.complete(null);
    }
  }

  /** Plays steps up to the next RETURN, or all that are left. */
  void play(ServletRequest request, ServletResponse response, boolean all) {
    HttpServletRequest outerIn = in;
    HttpServletResponse outerOut = out;
    in = (HttpServletRequest) request;
    out = (HttpServletResponse) response;
    boolean forwarded = !all && !offContainer && in.getDispatcherType() == DispatcherType.FORWARD;
    boolean wrappedAgain = wrapped || depth > 1;
    while (suspended == null && steps.hasNext()) {
      Sequence.Step step = steps.next();
      if (step.call() == Call.RETURN && !all) {
        break;
      }
      // Tomcat lets output through again after a redirect or a forward, in a race with any task.
      if (offContainer && container == Container.TOMCAT && step.call().redirects()) {
        continue;
      }
      trace.add(step.toString());
      known.before(step.call(), out);
      forgetStaleOutput(step.call());
      try {
        step.call().action.on(this, step.number());
      } catch (Exception | LinkageError e) {
        trace.add("threw " + e.getClass().getName());
      }
    }
    if (forwarded && wrappedAgain && suspended == null) {
      known.closing(out);
    }
    in = outerIn;
    out = outerOut;
  }

  void saw(Object... values) {
    trace.add(
        Wire.brief(
            Arrays.stream(values)
                .map(value -> value instanceof byte[] bytes ? new String(bytes, ISO_8859_1) : value)
                .toList()
                .toString()));
  }

  void sawHeader(String name, Object... values) {
    if (!known.hidesHeader(name)) {
      saw(values);
    }
  }

  void sawHeaderNames(Collection<String> names) {
    saw(names.stream().filter(name -> !known.hidesHeader(name)).toList());
  }

  String counted(String text) {
    written += text.length();
    return text;
  }

  // Each of these keeps the object that it has now and then, also across dispatches.

  ServletOutputStream stream(int number) throws IOException {
    stream = stream != null && keeps(number) ? stream : out.getOutputStream();
    return stream;
  }

  PrintWriter writer(int number) throws IOException {
    writer = writer != null && keeps(number) ? writer : out.getWriter();
    return writer;
  }

  ServletInputStream input(int number) throws IOException {
    input = input != null && keeps(number) ? input : same(input, in.getInputStream());
    return input;
  }

  BufferedReader reader(int number) throws IOException {
    reader = reader != null && keeps(number) ? reader : same(reader, in.getReader());
    return reader;
  }

  void close(Closeable output) throws IOException {
    known.closing(out);
    try {
      output.close();
    } finally {
      known.closed(out);
    }
  }

  void wrap() {
    wrapped = true;
    in = new HttpServletRequestWrapper(in);
    out = new HttpServletResponseWrapper(out);
  }

  RequestDispatcher dispatcher(int number) {
    return switch (number % 4) {
      case 0 -> in.getRequestDispatcher(PATH);
      case 1 -> in.getRequestDispatcher("play?a=2");
      case 2 -> in.getServletContext().getRequestDispatcher(PATH);
      default -> in.getServletContext().getNamedDispatcher("routes");
    };
  }

  /** Containers do not support a forward or an include from a thread that is not in a dispatch. */
  void nest(Nested dispatch) throws Exception {
    if (offContainer) {
      return;
    }
    depth++;
    try {
      dispatch.run();
    } finally {
      depth--;
      known.closed(out);
    }
  }

  void goAsync(int number) {
    if (offContainer || in.getDispatcherType() == DispatcherType.INCLUDE || depth > 1) {
      return;
    }
    AsyncContext async = number % 2 == 0 ? in.startAsync() : in.startAsync(in, out);
    CompletableFuture<Void> returned = new CompletableFuture<>();
    suspended = returned;
    saw(
        async.hasOriginalRequestAndResponse(),
        async == in.getAsyncContext(),
        async.getRequest() == in,
        async.getResponse() == out);
    async.addListener(new ErrorListener());
    Runnable task = () -> resume(returned, async, number / 8 % 2 == 0);
    switch (number / 2 % (ended && container == Container.TOMCAT ? 2 : 4)) {
      case 0 -> async.dispatch();
      case 1 -> async.dispatch(PATH);
      case 2 -> async.start(task);
      default -> ownThreads.execute(task);
    }
  }

  private void resume(CompletableFuture<Void> returned, AsyncContext async, boolean completes) {
    try {
      returned.join();
      suspended = null;
      offContainer = true;
      play(async.getRequest(), async.getResponse(), completes);
      known.servletReturned();
      if (completes) {
        async.complete();
        seen.complete(trace);
      } else {
        async.dispatch(PATH);
      }
    } catch (RuntimeException e) {
      trace.add("the cycle threw " + e.getClass().getName());
      seen.complete(trace);
    }
  }

  /** The specification leaves open what a stream or a writer does after the response is reset. */
  private void forgetStaleOutput(Call call) {
    boolean ends = call == Call.FORWARD || call.redirects();
    ended |= ends;
    if (ends || call == Call.RESET || call == Call.RESET_BUFFER) {
      stream = null;
      writer = null;
    }
  }

  private static boolean keeps(int number) {
    return number >= 700;
  }

  private <T> T same(T earlier, T now) {
    saw(earlier == now);
    return now;
  }

  private final class ErrorListener implements AsyncListener {
    @Override
    public void onError(AsyncEvent event) {
      known.failedInContainer();
    }

    @Override
    public void onComplete(AsyncEvent event) {}

    @Override
    public void onTimeout(AsyncEvent event) {}

    @Override
    public void onStartAsync(AsyncEvent event) {}
  }
}
