package dev.mishap.internal.json;

import dev.mishap.internal.json.JsonFailure.Kind;
import dev.mishap.internal.vendor.jackson.Jackson3Input;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.TokenStreamContext;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.InputCoercionException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.exc.InvalidFormatException;
import tools.jackson.databind.exc.InvalidNullException;
import tools.jackson.databind.exc.InvalidTypeIdException;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.exc.PropertyBindingException;
import tools.jackson.databind.exc.ValueInstantiationException;
import tools.jackson.databind.json.JsonMapper;

/** Reads the exceptions of Jackson 3. It is a class of its own because that may be absent. */
final class Jackson3Failures {
  private Jackson3Failures() {}

  static @Nullable JsonFailure read(Throwable given) {
    JacksonException thrown = (JacksonException) given;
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
      kind =
          e.getInputType() != null && e.getInputType().isNumeric() ? Kind.OVERFLOW : Kind.MISMATCH;
      type = e.getTargetType();
    } else if (thrown instanceof StreamConstraintsException) {
      kind = Kind.OVER_LIMIT;
    } else if (thrown instanceof StreamReadException) {
      kind = Kind.SYNTAX;
    } else if (!(thrown instanceof DatabindException)) {
      return null;
    }
    JsonParser parser = thrown.processor() instanceof JsonParser own ? own : null;
    TokenStreamLocation location = thrown.getLocation();
    return new JsonFailure(
        kind,
        thrown.getPath().stream()
            .map(at -> new JsonFailure.Step(at.from(), at.getPropertyName(), at.getIndex()))
            .toList(),
        parser == null ? List.of() : names(parser.streamReadContext()),
        type,
        rejected,
        String.valueOf(thrown.getOriginalMessage()),
        location == null ? 0 : location.getLineNr(),
        location == null ? 0 : location.getColumnNr(),
        () -> parser == null ? null : Jackson3Input.of(outermost(parser)),
        (value, target) -> JsonMapper.shared().convertValue(value, target));
  }

  private static List<String> names(@Nullable TokenStreamContext innermost) {
    List<String> names = new ArrayList<>();
    for (TokenStreamContext at = innermost; at != null && !at.inRoot(); at = at.getParent()) {
      names.add(0, at.currentName() == null ? "" : at.currentName());
    }
    return names;
  }

  /** Properties that come before a subtype's name are read later, by a parser of a buffer. */
  private static JsonParser outermost(JsonParser parser) {
    return parser.objectReadContext() instanceof DeserializationContext context
            && context.getParser() != null
        ? context.getParser()
        : parser;
  }
}
