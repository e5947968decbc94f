package dev.mishap.worker.internal.deadletter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class DeadLetterRouteTest {
  @Property(seed = "14", tries = 300)
  void defaultNameFitsAndTellsSourcesApart(
      @ForAll @Chars({'a', 'é', '語'}) @StringLength(min = 1, max = 254) String source) {
    String name = DeadLetterRoute.standard(source + "1", 255);
    assertThat(name.getBytes(UTF_8).length).isLessThanOrEqualTo(255);
    assertThat(name).endsWith("-dlt").isNotEqualTo(DeadLetterRoute.standard(source + "2", 255));
    assertThat(name.equals(source + "1-dlt")).isEqualTo(source.getBytes(UTF_8).length <= 250);
  }

  @Test
  void shortenedNameNeverChangesAsLettersAreStoredUnderIt() {
    assertThat(DeadLetterRoute.standard("123456789" + "0".repeat(11), 20))
        .isEqualTo("1234567-b61ccfe1-dlt");
  }
}
