package dev.mishap.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.Channel;
import dev.mishap.Flow;
import dev.mishap.Incident;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.Stage;
import dev.mishap.exception.BusinessException;
import java.util.concurrent.atomic.AtomicReference;

/** Any Accept and Accept-Language headers get the answer, with no step failing on the way. */
public final class AcceptTarget {
  private static final AtomicReference<Incident> LAST = new AtomicReference<>();
  private static final Mishap MISHAP =
      Mishap.builder()
          .push(
              Stage.CLASSIFY,
              incident -> {
                LAST.set(incident);
                return Flow.CONTINUE;
              })
          .skip(Throwable.class)
          .format("text/csv", incident -> incident.id())
          .set("mishap.messages.folder", "src/test/resources/released/0.1.0/messages")
          .build();

  private record Request(String value) implements Channel {
    @Override
    public Kind kind() {
      return Kind.HTTP;
    }

    @Override
    public String name() {
      return "GET /";
    }

    @Override
    public String header(String name) {
      return name.startsWith("Accept") ? value : null;
    }
  }

  private AcceptTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    Outcome outcome =
        MISHAP.handle(
            new BusinessException("ORDER.NOT_FOUND", "none"),
            new Request(new String(input, UTF_8)));
    if (outcome.status() != 400
        || !outcome.body().contains(outcome.id())
        || LAST.get().trail().stream().anyMatch(step -> step.field().equals("failed"))) {
      throw new AssertionError(outcome.status() + " " + LAST.get().trail() + " " + outcome.body());
    }
  }
}
