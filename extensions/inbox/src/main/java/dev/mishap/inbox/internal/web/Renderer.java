package dev.mishap.inbox.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.IncidentStore;
import dev.mishap.Pages.Answer;
import dev.mishap.inbox.internal.access.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a reply as JSON or as a page. */
record Renderer(IncidentStore.Host host, Call call) {
  private static final @Nullable String STYLE = resource("inbox.css");
  private static final @Nullable String SCRIPT = resource("inbox.js");

  private static final Map<Integer, String> TITLES =
      Map.of(404, "Not found", 409, "Not now", 503, "The inbox is out of reach");

  Answer render(Reply reply) throws IOException {
    if (call.isApi()) {
      return json(reply, "application/json", Map.of());
    }
    return reply.template().isEmpty() ? new Answer(303, reply.headers(), "") : page(reply);
  }

  Answer refuse(Refusal refusal) throws IOException {
    String title = TITLES.getOrDefault(refusal.status(), "Refused");
    Model problem =
        new Model()
            .data("title", title)
            .data("status", refusal.status())
            .data("detail", refusal.getMessage())
            .view("heading", title);
    Reply reply = new Reply(refusal.status(), "refusal", problem, null, refusal.headers());
    return call.isApi() ? json(reply, "application/problem+json", refusal.headers()) : page(reply);
  }

  private static Answer json(Reply reply, String type, Map<String, String> more)
      throws IOException {
    Map<String, String> headers = new HashMap<>(more);
    headers.put("Content-Type", type);
    return new Answer(
        reply.status(), headers, Reply.JSON.writeValueAsString(reply.model().plain(false)));
  }

  private Answer page(Reply reply) {
    Model model =
        reply
            .model()
            .view("home", call.home())
            .view("who", call.who())
            .view("inboxStyle", STYLE)
            .view("inboxScript", SCRIPT)
            .view(
                "formFields",
                call.formFields().entrySet().stream()
                    .map(it -> Map.of("name", it.getKey(), "value", it.getValue()))
                    .toList());
    Answer page =
        host.render(
            name -> resource(name + ".html"), reply.template(), model.plain(true), reply.sample());
    Map<String, String> headers = new HashMap<>(page.headers());
    headers.putAll(reply.headers());
    return new Answer(reply.status(), headers, page.body());
  }

  private static @Nullable String resource(String name) {
    try (InputStream in = Renderer.class.getResourceAsStream(name)) {
      return in == null ? null : new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
