package dev.mishap.tools;

import dev.mishap.exception.AccessException;
import dev.mishap.exception.ApplicationException;
import dev.mishap.exception.BusinessException;
import dev.mishap.exception.HasPublicMessage;
import dev.mishap.exception.HttpException;
import dev.mishap.exception.TechnicalException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the constructors of compiled exceptions, Mishap's above all, make of their arguments. */
final class BuiltIns {
  /** Stands for an answer that {@link Sighting} works out from the status. */
  static final Value BY_STATUS = Value.of("by status");

  private BuiltIns() {}

  static void construct(Instance instance, @Nullable Class<?> type, List<Value> arguments) {
    if (type == null || !Throwable.class.isAssignableFrom(type)) {
      return;
    }
    Map<String, Value> facts = instance.fields;
    if (!ApplicationException.class.isAssignableFrom(type)) {
      // Other JDK exceptions may build their message from several arguments.
      if (type.getPackageName().equals("java.lang")
          && Calls.typeOf(argument(arguments, 0)).equals("String")) {
        facts.put("getMessage", arguments.get(0));
      }
      return;
    }
    ApplicationException model = model(type);
    boolean http = type == HttpException.class;
    boolean codeless = http && (arguments.size() == 2 || arguments.size() == 3);
    Value message = argument(arguments, http && !codeless ? 2 : 1);
    Value status = http ? argument(arguments, 0) : Value.of(model.status());
    facts.put("errorCode", codeless ? Value.none() : argument(arguments, http ? 1 : 0));
    facts.put("status", status);
    facts.put("exitCode", Value.of(model.exitCode()));
    facts.put("retriable", BY_STATUS);
    facts.put("getMessage", message);
    if (http) {
      facts.put(
          "publicMessage",
          status.orNull() instanceof Integer n
              ? (n < 500 ? message : Value.none())
              : Value.unknown());
    } else if (model instanceof HasPublicMessage) {
      facts.put("publicMessage", message);
    }
  }

  private static ApplicationException model(Class<?> type) {
    return Stream.of(
            new BusinessException("", ""),
            new AccessException("", ""),
            new TechnicalException("", ""))
        .filter(model -> model.getClass().isAssignableFrom(type))
        .findFirst()
        .orElseGet(() -> new HttpException(500, ""));
  }

  private static Value argument(List<Value> arguments, int index) {
    return index < arguments.size() ? arguments.get(index) : Value.unknown();
  }
}
