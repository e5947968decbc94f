package dev.mishap.internal.classify;

import dev.mishap.Action;
import dev.mishap.Rule;
import dev.mishap.internal.http.Headers;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.incident.IncidentDecisions;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What one rule says. The public {@link Rule} is a front that fills it. Not thread-safe. */
public final class RuleDefinition {
  private final Map<Field, Object> values = new EnumMap<>(Field.class);
  private final Map<String, String> headers = new LinkedHashMap<>(0);
  private boolean searchesCauses;
  private @Nullable Function<? super Throwable, ? extends Throwable> translator;
  private @Nullable BiConsumer<? super Throwable, Rule<Throwable>> computation;

  public RuleDefinition set(Field field, Object value) {
    if (value == null) {
      throw new NullPointerException("A rule's " + field.label() + " cannot be null");
    }
    if (field == Field.ATTEMPTS) {
      values.putIfAbsent(Field.QUEUE, Action.RETRY);
    }
    // An outage is a kind of retry, so saying both in either order means an outage.
    if (value != Action.RETRY || !Field.Switch.OUTAGE.equals(values.get(field))) {
      values.put(field, value);
    }
    return this;
  }

  /** Leaves a field open again, if it has this value. */
  public void unset(Field field, Object value) {
    values.remove(field, value);
  }

  public void header(String name, String value) {
    headers.put(name, value);
  }

  public void searchCauses(boolean search) {
    searchesCauses = search;
  }

  public void translateWith(Function<? super Throwable, ? extends Throwable> function) {
    translator = function;
  }

  public void computeWith(BiConsumer<? super Throwable, Rule<Throwable>> function) {
    computation = function;
  }

  boolean givesServerError() {
    return values.get(Field.STATUS) instanceof Integer status && status >= 500;
  }

  public boolean searchesCauses() {
    return searchesCauses;
  }

  public @Nullable Function<? super Throwable, ? extends Throwable> translator() {
    return translator;
  }

  public @Nullable BiConsumer<? super Throwable, Rule<Throwable>> computation() {
    return computation;
  }

  /** Whether it only sets fields, and says nothing about matching or further work. */
  public boolean isPlain() {
    return !searchesCauses && translator == null && computation == null;
  }

  /** Offers the fields. The own-message marker becomes the throwable to read the message from. */
  public void offerTo(IncidentDecisions decisions, Throwable matched, String by) {
    if (!values.isEmpty()) {
      for (Map.Entry<Field, Object> entry : values.entrySet()) {
        Object value = entry.getValue();
        decisions.offer(entry.getKey(), value == Field.Switch.OWN_MESSAGE ? matched : value, by);
      }
    }
    for (Map.Entry<String, String> header : headers.entrySet()) {
      decisions.header(header.getKey(), header.getValue(), by);
    }
  }

  /** Returns what is wrong with this rule, or null. */
  public @Nullable String fault() {
    for (Map.Entry<Field, Object> entry : values.entrySet()) {
      String fault = entry.getKey().fault(entry.getValue());
      if (fault != null) {
        return fault;
      }
    }
    for (Map.Entry<String, String> header : headers.entrySet()) {
      String fault = Headers.fault(header.getKey(), header.getValue());
      if (fault != null) {
        return fault;
      }
    }
    return null;
  }

  /** Returns a copy that a caller who kept this rule cannot change. */
  public RuleDefinition copy() {
    RuleDefinition copy = new RuleDefinition();
    copy.values.putAll(values);
    copy.headers.putAll(headers);
    copy.searchesCauses = searchesCauses;
    copy.translator = translator;
    copy.computation = computation;
    return copy;
  }
}
