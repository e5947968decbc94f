package dev.mishap;

import dev.mishap.inspect.Hint;
import dev.mishap.internal.page.Dossier;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the RENDER stage has made so far. */
final class Answer {
  final Map<String, @Nullable Object> members = new LinkedHashMap<>(0);
  final Map<String, Supplier<? extends Map<String, ?>>> tables = new LinkedHashMap<>(0);

  /** Mishap's own headers. One of the same name that a rule or handler set wins. */
  final Map<String, String> headers = new LinkedHashMap<>(4);

  @Nullable String contentType;
  @Nullable String body;
  @Nullable String forward;

  /** The title and message in the caller's language, where a message file has them. */
  @Nullable String title;

  @Nullable String message;

  /** The reporters that get the incident once its stages have ended. */
  final List<ReporterQueue> reporters = new ArrayList<>(0);

  @Nullable Format format;
  @Nullable List<Hint> hints;
  @Nullable Dossier dossier;

  /** Whether the body is a pushed handler's. */
  boolean byHandler;

  /** Whether the log already put the trace on the console. */
  boolean shown;

  boolean quit;
}
