package dev.mishap.grpc;

import static java.util.Objects.requireNonNull;

import dev.mishap.Outcome;
import io.grpc.Status.Code;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Chooses a failure's gRPC code: the user's choice, or else by its HTTP status. Immutable. */
record CodeMapping(Map<String, Code> byErrorCode, Map<Class<?>, Code> byType) {
  static final CodeMapping BY_STATUS = new CodeMapping(Map.of(), Map.of());

  CodeMapping with(String errorCode, Code code) {
    Map<String, Code> more = new HashMap<>(byErrorCode);
    more.put(errorCode, failing(code, errorCode));
    return new CodeMapping(more, byType);
  }

  CodeMapping with(Class<?> type, Code code) {
    if (!type.isInterface() && !Throwable.class.isAssignableFrom(type)) {
      throw new IllegalArgumentException(
          type.getName() + " cannot be thrown. Name an exception's class or an interface.");
    }
    Map<Class<?>, Code> more = new LinkedHashMap<>(byType);
    more.put(type, failing(code, type.getName()));
    return new CodeMapping(byErrorCode, more);
  }

  /**
   * Returns the code for an outcome.
   *
   * @param classified the exception that the rules saw last, which may be a translation
   */
  Code choose(Outcome outcome, @Nullable Throwable classified, Throwable thrown) {
    Code code = outcome.code() == null ? null : byErrorCode.get(outcome.code());
    if (code == null && classified != null) {
      code = forType(classified);
    }
    if (code == null) {
      code = forType(thrown);
    }
    return code != null ? code : forStatus(outcome.status());
  }

  /** Follows google.rpc.Code where that names the status, and the nearest meaning elsewhere. */
  static Code forStatus(int status) {
    return switch (status) {
      case 400, 406, 411, 414, 415, 422 -> Code.INVALID_ARGUMENT;
      case 401, 407, 511 -> Code.UNAUTHENTICATED;
      case 403, 451 -> Code.PERMISSION_DENIED;
      case 404, 410 -> Code.NOT_FOUND;
      case 405, 501, 505 -> Code.UNIMPLEMENTED;
      case 408, 504 -> Code.DEADLINE_EXCEEDED;
      case 409 -> Code.ABORTED;
      case 413, 429, 431, 507 -> Code.RESOURCE_EXHAUSTED;
      case 416 -> Code.OUT_OF_RANGE;
      case 499 -> Code.CANCELLED;
      case 502, 503 -> Code.UNAVAILABLE;
      default -> status < 500 ? Code.FAILED_PRECONDITION : Code.INTERNAL;
    };
  }

  /** Returns the HTTP status that google.rpc.Code gives for a failure's code. */
  static int statusOf(Code code) {
    return switch (code) {
      case INVALID_ARGUMENT, FAILED_PRECONDITION, OUT_OF_RANGE -> 400;
      case UNAUTHENTICATED -> 401;
      case PERMISSION_DENIED -> 403;
      case NOT_FOUND -> 404;
      case ALREADY_EXISTS, ABORTED -> 409;
      case RESOURCE_EXHAUSTED -> 429;
      case CANCELLED -> 499;
      case UNIMPLEMENTED -> 501;
      case UNAVAILABLE -> 503;
      case DEADLINE_EXCEEDED -> 504;
      default -> 500;
    };
  }

  private @Nullable Code forType(Throwable exception) {
    for (Class<?> type = exception.getClass(); type != null; type = type.getSuperclass()) {
      Code code = byType.get(type);
      if (code != null) {
        return code;
      }
    }
    for (Map.Entry<Class<?>, Code> choice : byType.entrySet()) {
      if (choice.getKey().isInstance(exception)) {
        return choice.getValue();
      }
    }
    return null;
  }

  private static Code failing(Code code, String subject) {
    if (requireNonNull(code, "code") == Code.OK) {
      throw new IllegalArgumentException(
          "OK would tell the caller that " + subject + " is a success. Choose a failure's code.");
    }
    return code;
  }
}
