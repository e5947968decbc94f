package dev.mishap.grpc;

import static dev.mishap.grpc.Rig.call;
import static dev.mishap.grpc.Rig.throwing;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.rpc.ErrorInfo;
import dev.mishap.Flow;
import dev.mishap.Mishap;
import dev.mishap.Stage;
import dev.mishap.exception.BusinessException;
import dev.mishap.testing.LogCapture;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ErrorInfoTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  @RegisterExtension final Rig rig = new Rig();

  private ErrorInfo info(Throwable thrown) {
    Mishap mishap =
        Mishap.builder()
            .push(
                Stage.RENDER,
                incident -> {
                  incident.addMember("region", "eu");
                  return Flow.CONTINUE;
                })
            .build();
    return AnswersTest.detail(
        call(rig.serve(throwing(thrown), new MishapInterceptor(mishap))), ErrorInfo.class);
  }

  @Test
  void metadataHasTheCodeAndEachMemberThatFits() {
    ErrorInfo info =
        info(
            new BusinessException("stock.too-low", "Too few")
                .withMember("long", "x".repeat(5000))
                .withMember("available", 100)
                .withMember("Other sizes", List.of("S", Map.of("eu", 38))));
    assertThat(info.getReason()).isEqualTo("STOCK_TOO_LOW");
    assertThat(info.getMetadataMap())
        .isEqualTo(
            Map.of(
                "code", "stock.too-low",
                "available", "100",
                "member_Other_sizes", "[\"S\",{\"eu\":38}]",
                "region", "eu"));
  }

  @Test
  void membersWithoutAnErrorCodeHaveTheGrpcCodeAsTheirReason() {
    ErrorInfo info = info(new IllegalStateException());
    assertThat(info.getReason()).isEqualTo("INTERNAL");
    assertThat(info.getMetadataMap()).isEqualTo(Map.of("region", "eu"));
  }

  @Property(seed = "27", tries = 300)
  void everyErrorCodeGivesAValidReason(
      @ForAll @Chars({'a', 'Z', '7', '.', '-', '_'}) @StringLength(min = 1, max = 128)
          String code) {
    assertThat(ErrorInfoWriter.reason(code))
        .matches("[A-Z][A-Z0-9_]+[A-Z0-9]")
        .hasSizeLessThanOrEqualTo(63);
  }
}
