package dev.mishap.jaxrs;

import dev.mishap.Outcome;
import dev.mishap.exception.FieldError;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Gives the field errors of a problem document their codes, for which a FieldError has no place.
 */
final class ConstraintCodes {
  private static final String TEXT = "\"(?:[^\"\\\\]++|\\\\.)*+\"";

  private ConstraintCodes() {}

  /** Returns the outcome's body, unchanged if a rule or a handler has decided its errors. */
  static String addTo(Outcome outcome, List<CodedError> suggested) {
    String type = outcome.contentType();
    List<FieldError> shown = outcome.fieldErrors();
    if (suggested.isEmpty()
        || type == null
        || outcome.members().containsKey("errors")
        || shown.size() > suggested.size()) {
      return outcome.body();
    }
    boolean json = type.matches("application/(problem\\+)?json\\b.*");
    if (!json && !type.matches("(application|text)/(problem\\+)?xml\\b.*")) {
      return outcome.body();
    }
    String body = outcome.body();
    String list = json ? "\"errors\":[" : "<errors>";
    int start = body.indexOf(list);
    if (start < 0) {
      return body;
    }
    // Each entry must follow the last at once, so nothing else in the document is touched.
    Matcher entry =
        Pattern.compile(
                json
                    ? "\\G(,?\\{\"field\":" + TEXT + ",\"message\":" + TEXT + ")}"
                    : "\\G(<i><field>[^<]*+</field><message>[^<]*+</message>)</i>")
            .matcher(body)
            .region(start + list.length(), body.length());
    StringBuilder out = new StringBuilder();
    int copied = 0;
    for (int i = 0; i < shown.size() && entry.find(); i++) {
      CodedError error = suggested.get(i);
      // Either part may have been masked or cut on the way.
      if (shown.get(i).field().equals(error.field())
          || shown.get(i).message().equals(error.message())) {
        out.append(body, copied, entry.end(1));
        out.append(
            json ? ",\"code\":\"" + error.code() + "\"" : "<code>" + error.code() + "</code>");
        copied = entry.end(1);
      }
    }
    return out.append(body, copied, body.length()).toString();
  }
}
