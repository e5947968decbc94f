package dev.mishap.client;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyName;
import com.fasterxml.jackson.databind.exc.InvalidDefinitionException;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedParameter;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Converts a member to the type that the application asks for. */
final class MemberTypes {
  private static final ObjectMapper MAPPER =
      new ObjectMapper()
          .setAnnotationIntrospector(new AnySpelling())
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
          .registerModule(
              // Jackson 2 reads these only with another artifact, which the user may not have.
              new SimpleModule()
                  .addDeserializer(Instant.class, parsedBy(Instant::parse))
                  .addDeserializer(LocalDate.class, parsedBy(LocalDate::parse))
                  .addDeserializer(LocalTime.class, parsedBy(LocalTime::parse))
                  .addDeserializer(LocalDateTime.class, parsedBy(LocalDateTime::parse))
                  .addDeserializer(OffsetDateTime.class, parsedBy(OffsetDateTime::parse))
                  .addDeserializer(ZonedDateTime.class, parsedBy(ZonedDateTime::parse))
                  .addDeserializer(YearMonth.class, parsedBy(YearMonth::parse))
                  .addDeserializer(Duration.class, parsedBy(Duration::parse))
                  .addDeserializer(Period.class, parsedBy(Period::parse)));

  private MemberTypes() {}

  static <T> @Nullable T convert(Object value, Class<T> type) {
    try {
      return MAPPER.convertValue(value, type);
    } catch (RuntimeException e) {
      // A type that Jackson cannot make is our own bug. RFC 9457 has a wrong value ignored.
      if (e.getCause() instanceof InvalidDefinitionException) {
        throw e;
      }
      return null;
    }
  }

  /** The other service may write unitCount as unit_count or unit-count. */
  private static final class AnySpelling extends JacksonAnnotationIntrospector {
    private static final long serialVersionUID = 1L;

    @Override
    public List<PropertyName> findPropertyAliases(Annotated member) {
      String name =
          member instanceof AnnotatedParameter parameter
              ? ((Executable) parameter.getMember()).getParameters()[parameter.getIndex()].getName()
              : member.getName().replaceFirst("^set(?=[A-Z])", "");
      String snake = name.replaceAll("(?<=[a-z\\d])(?=[A-Z])", "_").toLowerCase(Locale.ROOT);
      List<PropertyName> aliases =
          new ArrayList<>(requireNonNullElse(super.findPropertyAliases(member), List.of()));
      if (snake.contains("_")) {
        aliases.add(new PropertyName(snake));
        aliases.add(new PropertyName(snake.replace('_', '-')));
      }
      return aliases;
    }
  }

  private static <T> JsonDeserializer<T> parsedBy(Function<String, T> parse) {
    return new JsonDeserializer<>() {
      @Override
      public T deserialize(JsonParser parser, DeserializationContext context) throws IOException {
        return parse.apply(parser.getText());
      }
    };
  }
}
