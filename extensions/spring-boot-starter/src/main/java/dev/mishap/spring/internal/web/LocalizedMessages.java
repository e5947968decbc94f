package dev.mishap.spring.internal.web;

import static java.util.Objects.requireNonNullElse;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.context.MessageSource;
import org.springframework.context.MessageSourceResolvable;

/** The application's {@code MessageSource}, in one request's locale. */
record LocalizedMessages(MessageSource source, Locale locale) {
  /** A reason may be a key, or the text itself. */
  String reason(String reason) {
    return requireNonNullElse(source.getMessage(reason, null, reason, locale), reason);
  }

  /** Returns the message for the first of an error's codes that has one, or null. */
  @Nullable String byCode(MessageSourceResolvable error) {
    for (String code : requireNonNullElse(error.getCodes(), new String[0])) {
      String message = find(code, error.getArguments());
      if (message != null) {
        return message;
      }
    }
    return null;
  }

  /** Returns the message for a code, or null. */
  @Nullable String find(String code, @Nullable Object @Nullable [] arguments) {
    String message = source.getMessage(code, arguments, null, locale);
    // A source can be set to answer with the code.
    return code.equals(message) ? null : message;
  }
}
