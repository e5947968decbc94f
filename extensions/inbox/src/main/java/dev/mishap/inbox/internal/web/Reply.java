package dev.mishap.inbox.internal.web;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.Sample;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a route answers. The API sends the model's data as JSON, and a page renders the template.
 *
 * @param headers for a page only
 */
record Reply(
    int status,
    String template,
    Model model,
    @Nullable Sample sample,
    Map<String, String> headers) {
  static final ObjectMapper JSON = new ObjectMapper();

  static Reply of(String template, Model model) {
    return new Reply(200, template, model, null, Map.of());
  }

  /** Sends a browser on, and gives the API this status and model. */
  static Reply seeOther(String location, int status, Model model) {
    return new Reply(status, "", model, null, Map.of("Location", location));
  }
}
