package dev.mishap.internal.preset;

import dev.mishap.internal.classify.RuleDefinition;
import dev.mishap.internal.http.Statuses;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.snapshot.ApplicationCode;
import dev.mishap.port.CauseChain;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gives a code to each failure that a framework raises and has a status for. */
final class CodesPreset implements Preset {
  private static final Set<String> UNREADABLE =
      Set.of(
          "dev.mishap.port.ClientFault",
          "com.fasterxml.jackson.core.JacksonException",
          "tools.jackson.core.JacksonException",
          "jakarta.json.bind.JsonbException",
          "jakarta.ws.rs.core.NoContentException",
          "org.springframework.http.converter.HttpMessageNotReadableException",
          "org.springframework.core.codec.DecodingException",
          "org.springframework.web.multipart.MultipartException",
          "io.vertx.core.json.DecodeException",
          "com.google.protobuf.InvalidProtocolBufferException");

  @Override
  public @Nullable PresetRow find(IncidentState incident) {
    int suggested = incident.decisions().suggestedStatus();
    int status = incident.status();
    Throwable exception = incident.exception();
    if (suggested == 0
        || status == 500
        || !ApplicationCode.isOfKnownLibrary(exception.getClass().getName())) {
      return null;
    }
    String code;
    if (suggested == 400
        && CauseChain.of(exception).stream().anyMatch(link -> CauseChain.isA(link, UNREADABLE))) {
      code = "UNREADABLE_BODY";
    } else if (incident.decisions().get(Field.ERRORS) != null) {
      code = "VALIDATION_FAILED";
    } else {
      // Not the suggested status: where a rule hides a 403 behind a 404, the code must not tell.
      code = Statuses.title(status).toUpperCase(Locale.ROOT).replace(' ', '_');
    }
    return new PresetRow(code, status, new RuleDefinition());
  }
}
