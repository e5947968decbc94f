package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.exception.BusinessException;
import dev.mishap.exception.HasPublicMembers;
import dev.mishap.testing.LogCapture;
import java.time.LocalDate;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PublicMembersTest {
  private static final Channel REQUEST = Channel.of(Channel.Kind.HTTP, "GET /stock");

  @RegisterExtension final LogCapture log = new LogCapture();

  private static BusinessException low() {
    return new BusinessException("STOCK.LOW", "Too few");
  }

  @Test
  void membersKeepTheirTypesAndTheContextStaysPrivate() {
    Throwable thrown =
        low()
            .withMember("available", 100)
            .withMember("next", LocalDate.of(2027, 1, 4))
            .withContext("shelf", 7);
    assertThat(Mishap.create().handle(thrown, REQUEST).body())
        .endsWith("\"code\":\"STOCK.LOW\",\"available\":100,\"next\":\"2027-01-04\"}");
  }

  @Test
  void standardNameIsIgnoredAndNoted() {
    Throwable thrown = low().withMember("status", "shipped").withMember("available", 1);
    assertThat(Mishap.create().handle(thrown, REQUEST).members()).isEqualTo(Map.of("available", 1));
    assertThat(log.text()).contains("ignored: status is a standard member");
  }

  @Test
  void membersOfACauseAreNotPublished() {
    Throwable thrown = new IllegalStateException(low().withMember("available", 1));
    assertThat(Mishap.create().handle(thrown, REQUEST).members()).isEmpty();
  }

  @Test
  void methodThatThrowsIsNoted() {
    class Broken extends RuntimeException implements HasPublicMembers {
      @Override
      public Map<String, Object> publicMembers() {
        throw new IllegalStateException();
      }
    }
    assertThat(Mishap.create().handle(new Broken(), REQUEST).status()).isEqualTo(500);
    assertThat(log.only().getFormattedMessage()).contains("asking for its members threw");
  }
}
