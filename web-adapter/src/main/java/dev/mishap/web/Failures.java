package dev.mishap.web;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Channel;
import dev.mishap.Outcome;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The failures of one request. Sees to it that each is logged, and that the first is answered. */
final class Failures {
  /** A port further in sets this and the outcome, and calls sendError, to have a page shown. */
  private static final String HANDLED_FAILURE = Outcome.class.getName() + ".failure";

  private final AtomicReference<@Nullable Runnable> deferredCut = new AtomicReference<>();
  private final Exchange exchange;
  private final HttpServletRequest request;
  private final HttpServletResponse response;
  private final boolean seesAsyncDispatches;
  private final CapturedMdc mdc = new CapturedMdc();
  private final AtomicBoolean claimed = new AtomicBoolean();

  /** Security filters know the user only in their own wrapper, and only until they return. */
  private volatile HttpServletRequest innermost;

  private volatile @Nullable String user;

  private volatile @Nullable Thread answering;
  private volatile @Nullable PortFailure heldBack;
  private volatile @Nullable IOException abort;
  private volatile @Nullable Throwable caughtByFramework;
  private volatile int status;
  private volatile boolean blamedClient;
  private volatile boolean handedOver;
  private volatile boolean throughWrappers;
  private volatile @Nullable Thread catching;
  private volatile boolean ended;

  Failures(
      Exchange exchange,
      HttpServletRequest request,
      HttpServletResponse response,
      boolean seesAsyncDispatches) {
    this.exchange = exchange;
    this.request = request;
    this.innermost = request;
    this.response = response;
    this.seesAsyncDispatches = seesAsyncDispatches;
  }

  boolean taken() {
    return claimed.get() || heldBack != null;
  }

  /** Returns the status of the answer, or 0 if there is none. */
  int status() {
    return status;
  }

  @Nullable String user() {
    String captured = user;
    return captured != null ? captured : innermost.getRemoteUser();
  }

  /** Notes the request as the last filter passes it to the servlet. */
  void reached(HttpServletRequest wrapped) {
    innermost = wrapped;
  }

  /** Whether a dispatch on this thread is one to the application's page for the answer. */
  boolean showingPage() {
    return answering == Thread.currentThread() || handedOver;
  }

  /** Whether an answer went to the earlier filters' wrappers, which may still be holding it. */
  boolean answeredThroughWrappers() {
    return throughWrappers && !handedOver;
  }

  /** Notes what the filters further out will have forgotten when the failure reaches this one. */
  void capture() {
    try {
      mdc.capture();
      user = user();
    } catch (Throwable e) {
      // The failure on its way out matters more.
    }
  }

  void frameworkCaught(@Nullable Throwable caught) {
    caughtByFramework = showingPage() ? null : caught;
  }

  /**
   * Answers what a framework caught. An abort waits until the framework has finished, as a
   * container may recycle an aborted request at once.
   */
  void answerForFramework(Throwable caught) {
    catching = Thread.currentThread();
    try {
      answer(caught, null);
    } finally {
      catching = null;
    }
  }

  /** Carries out such an abort and ends any async cycle, and returns whether there was one. */
  boolean cutIfDeferred() {
    Runnable cut = deferredCut.getAndSet(null);
    if (cut != null) {
      finishAfter(cut);
    }
    return cut != null;
  }

  /** Reports what a framework caught, if it is now answering that with a server error itself. */
  void serverErrorSet(int sent, HttpServletResponse guarded) {
    Throwable caught = caughtByFramework;
    if (caught != null && !taken()) {
      caughtByFramework = null;
      capture();
      RequestChannel channel =
          new RequestChannel(request, exchange, false, null, PortFailure.sent(sent, null));
      addIds(guarded, mdc.around(() -> exchange.mishap.handle(caught, channel)));
    }
  }

  /** Reports what a framework caught and answers itself, with a status that is not yet known. */
  void report(Throwable caught) {
    caughtByFramework = null;
    RequestChannel channel =
        new RequestChannel(Channel.Kind.REPORT, request, exchange, true, null, null);
    addIds(response, mdc.around(() -> exchange.mishap.handle(caught, channel)));
  }

  private static void addIds(HttpServletResponse own, Outcome outcome) {
    own.setHeader("Incident-Id", outcome.id());
    String trace = outcome.headers().get("Trace-Id");
    if (trace != null) {
      own.setHeader("Trace-Id", trace);
    }
  }

  /** Notes that the container may now reuse the request and the response. */
  void end() {
    ended = true;
  }

  boolean ended() {
    return ended;
  }

  /**
   * Answers sendError, at once unless there is a reason to wait for the dispatch to end. Frameworks
   * send a 500 just before they rethrow, and the exception says more. An unread body can be
   * discarded only then. A forward cannot wait, because it closes the response as it ends.
   */
  void sendError(PortFailure failure, HttpServletRequest current) {
    failure.explain(caughtByFramework);
    caughtByFramework = null;
    Throwable unavailable = unavailable(failure.status(), current);
    if (unavailable == null
        && (failure.status() == 500 || exchange.upload.endangersConnection(request))
        && current.getDispatcherType() != DispatcherType.FORWARD
        && exchange.dispatching() == Thread.currentThread()
        && !request.isAsyncStarted()) {
      capture();
      status = failure.status();
      heldBack = failure;
    } else {
      answer(requireNonNullElse(unavailable, failure), null);
    }
  }

  /** Whether the container means to answer, with its own page, a body that it could not read. */
  boolean containerFailedUpload() {
    return exchange.client.ofInput() != null
        && response.getStatus() >= 400
        && !exchange.close.done()
        && exchange.quirks.withholds(response);
  }

  /** Answers a failure that a dispatch has left behind without throwing it. */
  void answerUnthrown(HttpServletRequest current) {
    GuardedAsyncContext cycle = exchange.async;
    if (cycle == null || !cycle.open()) {
      cutIfDeferred();
    }
    Throwable failure = heldBack;
    if (failure == null && !claimed.get() && !ended) {
      failure = containerFailedUpload() ? exchange.client.ofInput() : null;
      if (failure == null && exchange.quirks.answersUnavailableSilently()) {
        failure = response.isCommitted() ? null : unavailable(response.getStatus(), current);
      }
    }
    if (failure != null) {
      answerAndFinish(failure);
    }
  }

  /** Answers a failure outside the filter, for which the container has chosen this page. */
  void answerInErrorDispatch(Throwable failure, FilterChain page) {
    answer(failure, new ErrorView(request.getRequestURI(), true, true, page::doFilter));
  }

  /**
   * Tells the listeners of an async cycle of what the application threw, beginning with the given
   * one. If they give an answer of their own, the failure is only logged.
   */
  void offerOrAnswer(Throwable failure, Consumer<Throwable> first) {
    GuardedAsyncContext cycle = exchange.async;
    if (cycle == null) {
      first.accept(failure);
      answerAndFinish(failure);
      return;
    }
    boolean answerable = statusIfOpen() != 0 && !exchange.close.pending();
    boolean wasOpen = cycle.open();
    if (answerable && exchange.quirks.failsBeforeListeners(wasOpen)) {
      response.setStatus(500);
    }
    int before = statusIfOpen();
    int writes = exchange.length.writes();
    boolean completed = cycle.offer(failure, first);
    boolean changed = statusIfOpen() != before || exchange.length.writes() != writes;
    boolean dispatched = wasOpen && !cycle.open();
    if (answerable && !taken() && (dispatched || (completed && changed))) {
      PortFailure blame = exchange.client.blame(failure);
      handle(blame == null ? failure : blame, false, blame);
      exchange.close.settleQuietly();
      cycle.completeIfAsked();
    } else {
      answerAndFinish(failure);
    }
  }

  /** Returns 0 if the response can take no answer. */
  private int statusIfOpen() {
    try {
      return ended || response.isCommitted() ? 0 : response.getStatus();
    } catch (RuntimeException recycled) {
      return 0;
    }
  }

  /** Answers a failure, and ends the async cycle that would otherwise wait for its time-out. */
  void answerAndFinish(Throwable failure) {
    finishAfter(
        () -> {
          PortFailure sent = heldBack;
          if (sent != null && sent != failure && sent.status() != 500 && !claimed.get()) {
            answer(sent, null);
          }
          answer(failure, null);
          cutIfDeferred();
        });
  }

  private void finishAfter(Runnable answering) {
    GuardedAsyncContext open = exchange.async;
    boolean seized = open != null && open.seize();
    answering.run();
    if (open == null || !seized || ended) {
      return;
    }
    if (abort == null || !seesAsyncDispatches) {
      open.finish(false);
    } else if (exchange.dispatching() != Thread.currentThread()) {
      open.finish(true);
    }
  }

  /** The only standard way to cut a transfer short is to throw from a dispatch. */
  void throwIfAborting() throws IOException {
    IOException aborted = abort;
    if (aborted != null) {
      throw aborted;
    }
  }

  private @Nullable Throwable unavailable(int sent, HttpServletRequest current) {
    return sent == 503 || sent == 404 ? exchange.quirks.unavailable(current, response) : null;
  }

  private void answer(Throwable caught, @Nullable ErrorView chosen) {
    Throwable thrown = PortFailure.unlessRefused(exchange.quirks.unwrap(caught));
    PortFailure blame = exchange.client.blame(thrown);
    if (blame != null && blamedClient) {
      // A container tells the listeners of a broken connection, and also throws.
      return;
    }
    blamedClient |= blame != null;
    Throwable failure = blame == null || exchange.client.reworded(thrown) ? thrown : blame;
    if (ended) {
      exchange.mishap.report(failure);
      return;
    }
    boolean first = claimed.compareAndSet(false, true);
    HttpServletResponse target = exchange.earlier.target(exchange);
    boolean answerable = first && exchange.reopen();
    Outcome outcome;
    if (failure instanceof PortFailure sent
        && sent.isSent()
        && request.getAttribute(HANDLED_FAILURE) instanceof Throwable handled
        && request.getAttribute(Outcome.class.getName()) instanceof Outcome given) {
      request.removeAttribute(HANDLED_FAILURE);
      failure = handled;
      outcome = given;
    } else {
      outcome = handle(failure, answerable, blame);
    }
    if (first && !ended && !(answerable ? send(outcome, failure, chosen, target) : isWhole())) {
      if (catching == Thread.currentThread()) {
        deferredCut.set(() -> cutShort(outcome, thrown));
      } else {
        cutShort(outcome, thrown);
      }
    }
  }

  private void cutShort(Outcome outcome, Throwable thrown) {
    GuardedAsyncContext cycle = exchange.async;
    if (cycle != null) {
      cycle.aborting(thrown);
    }
    IOException reason = new Aborted(outcome.id());
    boolean blocking = exchange.applicationReturned();
    boolean cut =
        blocking
            ? exchange.quirks.abortBlocking(request, response, reason)
            : exchange.quirks.abort(response, reason);
    // An earlier filter that keeps a copy of the body must not take it for a whole one.
    boolean copied = blocking && response instanceof ServletResponseWrapper;
    if ((!cut || copied) && !exchange.client.left(thrown)) {
      abort = exchange.quirks.unlogged(response, reason);
    }
  }

  private Outcome handle(Throwable failure, boolean answerable, @Nullable PortFailure blame) {
    PortFailure sent = failure instanceof PortFailure port && port.isSent() ? port : null;
    Throwable subject = sent == null ? failure : sent.subject();
    RequestChannel channel = new RequestChannel(request, exchange, answerable, blame, sent);
    return mdc.around(() -> exchange.mishap.handle(subject, channel));
  }

  /** Whether the client has all of the response already, so that there is nothing to cut. */
  private boolean isWhole() {
    try {
      return request.getMethod().equals("HEAD")
          || response.getStatus() == 204
          || response.getStatus() == 304
          || exchange.length.reached(response)
          || (exchange.close.done() && !exchange.length.mayFallShort(response));
    } catch (RuntimeException recycled) {
      return true;
    }
  }

  private boolean send(
      Outcome outcome, Throwable failure, @Nullable ErrorView chosen, HttpServletResponse target) {
    status = outcome.status();
    throughWrappers = !exchange.earlier.bypassedBy(target);
    answering = Thread.currentThread();
    try {
      ResponseWriter writer = new ResponseWriter(exchange, request, target);
      String forward = outcome.forward();
      ErrorView view = forward == null ? null : ErrorView.forwardingTo(forward);
      if (outcome.containerPage() && chosen != null) {
        view = chosen;
      } else if (outcome.containerPage()) {
        ErrorPages pages = ErrorPages.of(request.getServletContext(), exchange.quirks).orElse(null);
        if (pages == null) {
          handedOver = true;
          return writer.handOver(outcome);
        }
        ErrorView declared =
            pages.find(
                outcome.status(), ErrorView.thrown(failure), exchange.mishap.usesContainerPages());
        view = declared == null ? view : declared;
      }
      return view == null ? writer.send(outcome) : writer.show(view, outcome, failure);
    } finally {
      answering = null;
    }
  }

  /** Has no trace, as the container may log it and the incident has the real one. */
  private static final class Aborted extends IOException {
    private static final long serialVersionUID = 1L;

    Aborted(String incident) {
      super("Transfer aborted; see incident " + incident);
    }

    @Override
    public synchronized Throwable fillInStackTrace() {
      return this;
    }
  }
}
