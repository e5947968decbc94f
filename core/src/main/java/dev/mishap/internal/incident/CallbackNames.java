package dev.mishap.internal.incident;

import dev.mishap.internal.text.Text;

/** Names a user's handler, reporter or other callback, for the trail and the log. */
public final class CallbackNames {
  private CallbackNames() {}

  public static String of(Object callback) {
    if (callback instanceof NamedHandler named) {
      return named.name();
    }
    String name = callback.getClass().getName();
    int lambda = name.indexOf("$$Lambda");
    return lambda < 0
        ? Text.simpleName(name)
        : "a lambda in " + Text.simpleName(name.substring(0, lambda));
  }
}
