package dev.mishap.sentry;

import dev.mishap.inspect.Failure;
import dev.mishap.inspect.Frame;
import dev.mishap.inspect.Variable;
import io.sentry.protocol.Mechanism;
import io.sentry.protocol.SentryException;
import io.sentry.protocol.SentryStackFrame;
import io.sentry.protocol.SentryStackTrace;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Describes a masked failure in Sentry's terms. */
final class SentryExceptions {
  private SentryExceptions() {}

  static List<SentryException> of(Failure failure, boolean handled) {
    List<SentryException> all = new ArrayList<>();
    describe(failure, null, false, all);
    Objects.requireNonNull(all.get(0).getMechanism()).setHandled(handled);
    // Sentry wants the oldest first, of exceptions and of frames.
    Collections.reverse(all);
    return all;
  }

  private static void describe(
      Failure failure, @Nullable Integer parent, boolean suppressed, List<SentryException> all) {
    if (failure.circular()) {
      return;
    }
    int id = all.size();
    int dot = failure.type().lastIndexOf('.');
    Mechanism mechanism = new Mechanism();
    mechanism.setType(parent == null ? "mishap" : suppressed ? "suppressed" : "chained");
    mechanism.setExceptionId(id);
    mechanism.setParentId(parent);
    List<SentryStackFrame> frames =
        new ArrayList<>(failure.frames().stream().map(SentryExceptions::describe).toList());
    Collections.reverse(frames);
    SentryException exception = new SentryException();
    exception.setModule(failure.type().substring(0, Math.max(dot, 0)));
    exception.setType(failure.type().substring(dot + 1));
    exception.setValue(failure.description());
    exception.setMechanism(mechanism);
    exception.setStacktrace(frames.isEmpty() ? null : new SentryStackTrace(frames));
    all.add(exception);
    failure.suppressed().forEach(other -> describe(other, id, true, all));
    Failure cause = failure.cause();
    if (cause != null) {
      describe(cause, id, false, all);
    }
  }

  private static SentryStackFrame describe(Frame frame) {
    StackTraceElement element = frame.element();
    SentryStackFrame described = new SentryStackFrame();
    described.setModule(element.getClassName());
    described.setFunction(element.getMethodName());
    described.setFilename(element.getFileName());
    described.setLineno(element.getLineNumber() > 0 ? element.getLineNumber() : null);
    described.setInApp(frame.application());
    described.setVars(frame.variables().isEmpty() ? null : describe(frame.variables()));
    return described;
  }

  private static Map<String, Object> describe(List<Variable> variables) {
    Map<String, Object> described = new LinkedHashMap<>();
    variables.forEach(variable -> described.putIfAbsent(variable.name(), variable.value()));
    return described;
  }
}
