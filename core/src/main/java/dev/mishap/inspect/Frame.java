package dev.mishap.inspect;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One stack frame of a {@link Failure}. Immutable. */
public final class Frame {
  private final StackTraceElement element;
  private final boolean application;
  private final List<String> comments;
  private final @Nullable String cut;
  private final List<Variable> variables;

  private Frame(
      StackTraceElement element,
      boolean application,
      List<String> comments,
      @Nullable String cut,
      List<Variable> variables) {
    this.variables = variables;
    this.element = element;
    this.application = application;
    this.comments = comments;
    this.cut = cut;
  }

  /** Returns a library frame without comments. */
  public static Frame of(StackTraceElement element) {
    return new Frame(element, false, List.of(), null, List.of());
  }

  /** Returns the class, method, file and line. */
  public StackTraceElement element() {
    return element;
  }

  /** Returns whether this is the application's code rather than a library's. */
  public boolean application() {
    return application;
  }

  /** Returns the comments that debug output shows beside this frame. */
  public List<String> comments() {
    return comments;
  }

  /** Returns what was left out after this frame, such as folded recursion, or null. */
  public @Nullable String cut() {
    return cut;
  }

  /**
   * Returns the arguments and local variables as they were when the exception passed. There are
   * none unless {@code mishap-agent} recorded this frame, and either debug mode or {@code
   * mishap.report.variables} is on.
   */
  public List<Variable> variables() {
    return variables;
  }

  /**
   * Returns a copy with these variables. A {@link FrameFilter} uses it to leave some out.
   *
   * @param variables some of those that {@link #variables()} gave; any others are dropped
   */
  public Frame withVariables(List<Variable> variables) {
    return new Frame(element, application, comments, cut, List.copyOf(variables));
  }

  /** Returns a copy that counts as application or library code. */
  public Frame withApplication(boolean application) {
    return new Frame(element, application, comments, cut, variables);
  }

  /** Returns a copy with one more comment. */
  public Frame withComment(String comment) {
    List<String> more = new ArrayList<>(comments);
    more.add(comment);
    return new Frame(element, application, List.copyOf(more), cut, variables);
  }

  /** Returns a copy that marks frames left out after it. */
  public Frame withCut(String cut) {
    return new Frame(element, application, comments, cut, variables);
  }

  /** Returns the form that IDEs make clickable: {@code a.B.method(B.java:12)}. */
  @Override
  public String toString() {
    String file = element.getFileName();
    int line = element.getLineNumber();
    String place =
        element.isNativeMethod()
            ? "Native Method"
            : file == null ? "Unknown Source" : line < 0 ? file : file + ":" + line;
    return element.getClassName() + "." + element.getMethodName() + "(" + place + ")";
  }
}
