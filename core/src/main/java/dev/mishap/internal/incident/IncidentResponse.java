package dev.mishap.internal.incident;

import static java.util.Objects.requireNonNull;

import dev.mishap.internal.http.Headers;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the RENDER stage has made so far. */
public final class IncidentResponse {
  private static final Set<String> STANDARD_MEMBERS =
      Set.of("type", "title", "status", "detail", "instance", "code", "errors", "debug");

  /** Who wrote the body. */
  public enum Author {
    BUILT_IN,
    DEBUG_PAGE,
    ADDED_FORMAT,
    HANDLER
  }

  /** What the log has put on the console, so that a renderer need not repeat it. */
  public enum Shown {
    NOTHING,
    LINE,
    TRACE
  }

  private final Map<String, @Nullable Object> members = new LinkedHashMap<>(0);
  private final Map<String, Supplier<? extends Map<String, ?>>> tables = new LinkedHashMap<>(0);
  private final Map<String, String> headers = new LinkedHashMap<>(0);
  private @Nullable String contentType;
  private @Nullable String body;
  private @Nullable Author author;
  private @Nullable String forward;
  private @Nullable Locale language;
  private boolean leftToContainer;
  private Shown shown = Shown.NOTHING;
  private boolean quit;

  /** Supplies the body, unless there is one. Returns whether this one was taken. */
  public boolean offerBody(String type, String text, Author by) {
    if (body != null) {
      return false;
    }
    body = requireNonNull(text, "body");
    contentType = Headers.withCharset(type);
    author = by;
    return true;
  }

  public void offerBody(String type, String text) {
    offerBody(type, text, Author.BUILT_IN);
  }

  void dropBody() {
    body = null;
    contentType = null;
    author = null;
  }

  public @Nullable String body() {
    return body;
  }

  public @Nullable String contentType() {
    return contentType;
  }

  public boolean writtenBy(Author who) {
    return author == who;
  }

  public static boolean isStandardMember(String name) {
    return STANDARD_MEMBERS.contains(name);
  }

  void addMember(String name, @Nullable Object value) {
    if (isStandardMember(name)) {
      throw new IllegalArgumentException(name + " is a standard member; set it with a rule");
    }
    members.putIfAbsent(name, value);
  }

  void replaceMember(String name, @Nullable Object value) {
    if (name.equals("status") || name.equals("debug")) {
      throw new IllegalArgumentException("The member " + name + " cannot be replaced");
    }
    members.put(name, value);
  }

  public void leaveToContainer() {
    leftToContainer = true;
  }

  public boolean leftToContainer() {
    return leftToContainer;
  }

  public void preferLanguage(Locale locale) {
    language = language == null ? locale : language;
  }

  /** Returns the language that a handler chose in place of the request's, or null. */
  public @Nullable Locale preferredLanguage() {
    return language;
  }

  Map<String, @Nullable Object> rawMembers() {
    return Collections.unmodifiableMap(members);
  }

  void keepOnlyMembers(Set<String> names) {
    members.keySet().retainAll(names);
  }

  public void addTable(String title, Supplier<? extends Map<String, ?>> rows) {
    tables.putIfAbsent(title, rows);
  }

  public Map<String, Supplier<? extends Map<String, ?>>> tables() {
    return Collections.unmodifiableMap(tables);
  }

  /** Sets a header of Mishap's own. One of the same name that a rule or handler set wins. */
  public void setHeader(String name, String value) {
    headers.put(name, value);
  }

  /** Returns a copy of Mishap's own headers, for the caller to add to. */
  public Map<String, String> copyHeaders() {
    return new LinkedHashMap<>(headers);
  }

  public void forwardTo(@Nullable String path) {
    forward = path;
  }

  public @Nullable String forward() {
    return forward;
  }

  public void setShown(Shown shown) {
    this.shown = shown;
  }

  public Shown shown() {
    return shown;
  }

  public void askToQuit() {
    quit = true;
  }

  public boolean quit() {
    return quit;
  }
}
