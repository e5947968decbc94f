package dev.mishap.internal.json;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.exc.InputCoercionException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.exc.StreamReadException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.exc.InvalidFormatException;
import com.fasterxml.jackson.databind.exc.InvalidNullException;
import com.fasterxml.jackson.databind.exc.InvalidTypeIdException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.PropertyBindingException;
import com.fasterxml.jackson.databind.exc.ValueInstantiationException;
import dev.mishap.internal.json.JsonFailure.Kind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the exceptions of Jackson 2. */
final class Jackson2Failures {
  private Jackson2Failures() {}

  static @Nullable JsonFailure read(Throwable given) {
    JsonProcessingException outer = (JsonProcessingException) given;
    // A plain JsonMappingException only adds the path to what the parser threw.
    JsonProcessingException thrown =
        outer.getClass() == JsonMappingException.class
                && outer.getCause() instanceof JsonProcessingException cause
            ? cause
            : outer;
    Kind kind = Kind.REFUSED;
    Class<?> type = null;
    Object rejected = null;
    if (thrown instanceof InvalidTypeIdException e) {
      kind = Kind.SUBTYPE;
      type = e.getBaseType() == null ? null : e.getBaseType().getRawClass();
      rejected = e.getTypeId();
    } else if (thrown instanceof PropertyBindingException) {
      kind = Kind.UNKNOWN_FIELD;
    } else if (thrown instanceof MismatchedInputException e) {
      kind = e instanceof InvalidNullException ? Kind.NULL : Kind.MISMATCH;
      type = e.getTargetType();
      rejected = e instanceof InvalidFormatException format ? format.getValue() : null;
    } else if (thrown instanceof ValueInstantiationException e) {
      type = e.getType().getRawClass();
      kind = type.isEnum() ? Kind.MISMATCH : Kind.REFUSED;
      rejected = e.getCause();
    } else if (thrown instanceof InputCoercionException e) {
      kind = Kind.OVERFLOW;
      type = e.getTargetType();
    } else if (thrown instanceof StreamReadException) {
      kind = Kind.SYNTAX;
    } else if (!(thrown instanceof JsonMappingException)) {
      if (!(thrown instanceof StreamConstraintsException)) {
        return null;
      }
      kind = Kind.OVER_LIMIT;
    }
    JsonParser parser = outer.getProcessor() instanceof JsonParser own ? own : null;
    JsonLocation location = thrown.getLocation();
    return new JsonFailure(
        kind,
        outer instanceof JsonMappingException mapping
            ? mapping.getPath().stream()
                .map(at -> new JsonFailure.Step(at.getFrom(), at.getFieldName(), at.getIndex()))
                .toList()
            : List.of(),
        parser == null ? List.of() : names(parser.getParsingContext()),
        type,
        rejected,
        String.valueOf(thrown.getOriginalMessage()),
        location == null ? 0 : location.getLineNr(),
        location == null ? 0 : location.getColumnNr(),
        () -> parser == null ? null : input(parser),
        (value, target) -> JsonPaths.plainMapper().convertValue(value, target));
  }

  private static List<String> names(@Nullable JsonStreamContext innermost) {
    List<String> names = new ArrayList<>();
    for (JsonStreamContext at = innermost; at != null && !at.inRoot(); at = at.getParent()) {
      names.add(0, at.getCurrentName() == null ? "" : at.getCurrentName());
    }
    return names;
  }

  /** A closed parser has forgotten its stream, except as the source that a location can name. */
  private static @Nullable Object input(JsonParser parser) {
    JsonParser.Feature feature = JsonParser.Feature.INCLUDE_SOURCE_IN_LOCATION;
    boolean before = parser.isEnabled(feature);
    JsonLocation location = parser.enable(feature).currentLocation();
    parser.configure(feature, before);
    return location.contentReference().getRawContent();
  }
}
