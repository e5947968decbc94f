package dev.mishap.internal.json;

import java.lang.invoke.MethodType;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says what a client must send for a Java type, without naming the type. */
public final class Expectations {
  /** The errors' own limit is 512 characters. */
  private static final int LONGEST_LIST = 400;

  private static final Map<Class<?>, Long> LARGEST =
      Map.of(
          Byte.class, (long) Byte.MAX_VALUE,
          Short.class, (long) Short.MAX_VALUE,
          Integer.class, (long) Integer.MAX_VALUE,
          Long.class, Long.MAX_VALUE);

  private Expectations() {}

  /**
   * Returns the error for a parameter's text that could not be converted.
   *
   * @param rejected is never shown, and only tells an overflow from a word
   */
  public static InputError ofText(
      String field, @Nullable Class<?> type, @Nullable Object rejected) {
    if (type != null && type.isEnum()) {
      List<String> names =
          Stream.of(type.getEnumConstants()).map(each -> ((Enum<?>) each).name()).toList();
      return InputError.mismatch(field, oneOf(names));
    }
    InputError error = type == null ? null : ofScalar(field, type, isWholeNumber(rejected));
    return error != null ? error : InputError.mismatch(field, "is not valid");
  }

  /** Returns null unless the type is one of the JDK's that is sent as a single value. */
  static @Nullable InputError ofScalar(String field, Class<?> given, boolean overflow) {
    Class<?> type = MethodType.methodType(given).wrap().returnType();
    Long largest = LARGEST.get(type);
    if (overflow && largest != null) {
      String range = "must be a whole number from " + (-largest - 1) + " to " + largest;
      return new InputError(field, range, "outOfRange");
    }
    String expected = largest != null ? "a whole number" : describe(type);
    return expected == null ? null : InputError.mismatch(field, "must be " + expected);
  }

  static boolean isWholeNumber(@Nullable Object value) {
    return (value instanceof String || value instanceof Number)
        && value.toString().strip().matches("[-+]?\\d+");
  }

  static boolean isList(Class<?> type) {
    return type.isArray() || Collection.class.isAssignableFrom(type);
  }

  static String oneOf(List<String> names) {
    String list = String.join(", ", names);
    return names.isEmpty() || list.length() > LONGEST_LIST
        ? "must be one of the allowed values"
        : "must be one of: " + list;
  }

  /** No example of a date is given, since the application may have chosen any format. */
  private static @Nullable String describe(Class<?> type) {
    return switch (type.getName()) {
      case "java.math.BigInteger" -> "a whole number";
      case "java.lang.Double", "java.lang.Float", "java.lang.Number", "java.math.BigDecimal" ->
          "a number";
      case "java.lang.Boolean" -> "true or false";
      case "java.lang.String" -> "a string";
      case "java.lang.Character" -> "a single character";
      case "[B" -> "a Base64 string";
      case "java.util.UUID" -> "a UUID";
      case "java.net.URI", "java.net.URL" -> "a URL";
      case "java.util.Currency" -> "a currency code";
      case "java.time.LocalDate", "java.sql.Date", "java.util.Date", "java.util.Calendar" ->
          "a date";
      case "java.time.LocalTime" -> "a time";
      case "java.time.OffsetTime" -> "a time with an offset";
      case "java.time.LocalDateTime", "java.sql.Timestamp" -> "a date and time";
      case "java.time.Instant", "java.time.OffsetDateTime", "java.time.ZonedDateTime" ->
          "a date and time with an offset";
      case "java.time.Year" -> "a year";
      case "java.time.YearMonth" -> "a year and month";
      case "java.time.MonthDay" -> "a month and day";
      case "java.time.Duration", "java.time.Period" -> "a duration";
      case "java.time.ZoneId", "java.time.ZoneOffset", "java.util.TimeZone" -> "a time zone";
      default -> null;
    };
  }
}
