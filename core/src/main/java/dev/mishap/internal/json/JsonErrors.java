package dev.mishap.internal.json;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.mishap.internal.vendor.jackson.JacksonWording;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Words a failure of Jackson's for the client who sent the document. */
final class JsonErrors {
  private final JsonFailure failure;
  private final JacksonWording wording;
  private final String field;

  JsonErrors(JsonFailure failure) {
    this.failure = failure;
    this.wording = new JacksonWording(failure.message());
    this.field = spell(failure.path(), failure.parsedNames());
  }

  InputError error() {
    Class<?> type = Objects.requireNonNullElse(failure.type(), Object.class);
    return switch (failure.kind()) {
      case SYNTAX -> malformed();
      case OVER_LIMIT -> new InputError("", "is too long or too deeply nested", "tooLarge");
      case OVERFLOW -> mismatch(type, true);
      case UNKNOWN_FIELD -> new InputError(field, "is not a known field", "unknownField");
      case SUBTYPE -> subtype(type);
      case NULL -> InputError.isNull(field);
      case REFUSED -> refused(type);
      case MISMATCH -> mismatch(type, Expectations.isWholeNumber(failure.rejected()));
    };
  }

  private InputError malformed() {
    String place =
        failure.line() < 1 ? "" : " at line " + failure.line() + ", column " + failure.column();
    return new InputError("", "is malformed" + place, "malformed");
  }

  private InputError refused(Class<?> type) {
    String parameter =
        failure.rejected() instanceof Throwable thrown
            ? JacksonWording.nullKotlinParameter(thrown)
            : null;
    return parameter == null
        ? InputError.invalid(field)
        : InputError.isNull(below(JsonPaths.renameByAnnotations(type, null, parameter)));
  }

  private InputError mismatch(Class<?> type, boolean overflow) {
    if (wording.saysTrailingText()) {
      return malformed();
    } else if (wording.saysMissing()) {
      return InputError.missing(field);
    } else if (wording.saysNull()) {
      return InputError.isNull(field);
    }
    InputError error = Expectations.ofScalar(field, type, overflow);
    if (type.isEnum()) {
      error = InputError.mismatch(field, Expectations.oneOf(enumNames(type)));
    } else if (error == null && Expectations.isList(type)) {
      error = InputError.mismatch(field, "must be an array");
    } else if (error == null) {
      error = InputError.mismatch(field, isObject(type) ? "must be an object" : "is not valid");
    }
    return wording.saysMapKey()
        ? new InputError(field, "has a key that " + error.message(), error.code())
        : error;
  }

  private boolean isObject(Class<?> type) {
    return Map.class.isAssignableFrom(type)
        || !(type.getName().startsWith("java.")
            || failure.rejected() != null
            || wording.saysObjectRefused()
            || onMembers(type, JsonValue.class).findAny().isPresent());
  }

  /**
   * Only Jackson's message reflects the settings of the application's mapper. But it is not always
   * there, has the aliases too, and is in no order.
   */
  private List<String> enumNames(Class<?> type) {
    List<String> accepted = wording.enumNames(failure.rejected());
    List<String> declared = declaredNames(type);
    return accepted.isEmpty() || (!declared.isEmpty() && accepted.containsAll(declared))
        ? declared
        : accepted.stream().sorted().toList();
  }

  /** Empty if the enum has a creator that does not read what the enum is written as. */
  private List<String> declaredNames(Class<?> type) {
    List<String> names = new ArrayList<>();
    try {
      for (Object constant : type.getEnumConstants()) {
        Object name = failure.converter().apply(constant, Object.class);
        if (!constant.equals(failure.converter().apply(name, type))) {
          return List.of();
        }
        names.add(name.toString());
      }
    } catch (RuntimeException notReadBack) {
      return List.of();
    }
    return names;
  }

  /** The wrong field is the one that names the subtype, where the client sends such a field. */
  private InputError subtype(Class<?> base) {
    JsonTypeInfo info = inherited(base, JsonTypeInfo.class);
    String place = field;
    if (info != null
        && (info.include() == JsonTypeInfo.As.PROPERTY
            || info.include() == JsonTypeInfo.As.EXISTING_PROPERTY)) {
      String name =
          info.property().isEmpty() ? info.use().getDefaultPropertyName() : info.property();
      place = name == null ? field : below(name);
    }
    if (failure.rejected() == null && !place.equals(field)) {
      return InputError.missing(place);
    }
    List<String> names =
        info != null && info.use() == JsonTypeInfo.Id.NAME ? subtypeNames(base) : List.of();
    String message = names.isEmpty() ? "is not of a known type" : Expectations.oneOf(names);
    return new InputError(place, message, "unknownSubtype");
  }

  /** A subtype without a name of its own goes by its class's, so then none are listed. */
  private static List<String> subtypeNames(Class<?> base) {
    JsonSubTypes listed = inherited(base, JsonSubTypes.class);
    Stream<String> names = Stream.empty();
    if (listed != null) {
      names =
          Stream.of(listed.value())
              .filter(each -> base.isAssignableFrom(each.value()))
              .flatMap(
                  each ->
                      each.names().length > 0
                          ? Stream.of(each.names())
                          : Stream.of(each.name().isEmpty() ? ownName(each.value()) : each.name()));
    } else if (base.isSealed()) {
      names = Stream.of(base.getPermittedSubclasses()).map(JsonErrors::ownName);
    }
    List<String> all = names.toList();
    return all.contains("") ? List.of() : all;
  }

  private static String ownName(Class<?> subtype) {
    JsonTypeName name = subtype.getAnnotation(JsonTypeName.class);
    return name == null ? "" : name.value();
  }

  private String below(String name) {
    return field.isEmpty() ? name : field + "." + name;
  }

  /** A map's key is in brackets, as Bean Validation has it. */
  private static String spell(List<JsonFailure.Step> path, List<String> parsedNames) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < path.size(); i++) {
      JsonFailure.Step step = path.get(i);
      String name = step.name();
      if (name == null) {
        out.append('[').append(step.index() < 0 ? "" : step.index()).append(']');
      } else if (step.owner() instanceof Map<?, ?>) {
        out.append('[').append(name).append(']');
      } else {
        String parsed = i < parsedNames.size() ? parsedNames.get(i) : "";
        out.append(out.isEmpty() ? "" : ".")
            .append(parsed.equalsIgnoreCase(name) || isAlias(parsed, step.owner()) ? parsed : name);
      }
    }
    return out.toString();
  }

  /**
   * Jackson's path has the main name of a constructor's parameter, whichever was sent. The parser
   * has what was sent, but may have read ahead to another property.
   */
  private static boolean isAlias(String name, @Nullable Object owner) {
    return owner != null
        && onMembers(owner instanceof Class<?> type ? type : owner.getClass(), JsonAlias.class)
            .anyMatch(alias -> List.of(alias.value()).contains(name));
  }

  private static <A extends Annotation> Stream<A> onMembers(Class<?> type, Class<A> annotation) {
    return Stream.<AnnotatedElement[]>concat(
            Stream.of(type.getDeclaredFields(), type.getDeclaredMethods()),
            Stream.of(type.getDeclaredConstructors()).map(each -> each.getParameters()))
        .flatMap(Stream::of)
        .flatMap(member -> Stream.ofNullable(member.getAnnotation(annotation)));
  }

  private static <A extends Annotation> @Nullable A inherited(Class<?> type, Class<A> annotation) {
    A own = type.getAnnotation(annotation);
    return own != null
        ? own
        : Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
            .flatMap(parent -> Stream.ofNullable(inherited(parent, annotation)))
            .findFirst()
            .orElse(null);
  }
}
