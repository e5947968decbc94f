package dev.mishap.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import com.rpc.Rpc;
import dev.mishap.Mishap;
import dev.mishap.grpc.MishapInterceptor;
import dev.mishap.testing.LogCapture;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.stub.MetadataUtils;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Base64;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.grpc.server.lifecycle.GrpcServerLifecycle;

/** Calls Spring's gRPC server, which has an exception handler, Security and observations. */
class GrpcTest {
  private static ConfigurableApplicationContext app;

  @RegisterExtension final LogCapture log = new LogCapture();

  private static ConfigurableApplicationContext start(String profile) {
    return SpringApplication.run(
        Rpc.class,
        "--spring.main.web-application-type=none",
        "--spring.profiles.active=" + profile,
        "--spring.grpc.server.health.enabled=false",
        "--spring.grpc.server.port=0",
        "--spring.grpc.server."
            + (SpringBootVersion.getVersion().startsWith("3.") ? "host" : "address")
            + "=127.0.0.1");
  }

  @BeforeAll
  static void start() {
    app = start("plain");
  }

  @AfterAll
  static void stop() {
    app.close();
  }

  private static Metadata.Key<String> key(String name) {
    return Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER);
  }

  /** Returns null for a call that succeeds. */
  private static StatusRuntimeException call(
      ConfigurableApplicationContext server, String user, String way) {
    Metadata headers = new Metadata();
    if (user != null) {
      String login = Base64.getEncoder().encodeToString((user + ":test").getBytes(UTF_8));
      headers.put(key("authorization"), "Basic " + login);
    }
    ManagedChannel channel =
        ManagedChannelBuilder.forAddress(
                "127.0.0.1", server.getBean(GrpcServerLifecycle.class).getPort())
            .usePlaintext()
            .intercept(MetadataUtils.newAttachHeadersInterceptor(headers))
            .build();
    try {
      return catchThrowableOfType(
          StatusRuntimeException.class,
          () ->
              HealthGrpc.newBlockingStub(channel)
                  .check(HealthCheckRequest.newBuilder().setService(way).build()));
    } finally {
      channel.shutdownNow();
    }
  }

  @Test
  void successIsLeftAlone() {
    assertThat(call(app, "clerk", "fine")).isNull();
    assertThat(log.events()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "clerk, bug, INTERNAL: Internal Server Error, ERROR, IllegalStateException",
    "clerk, ruled, ABORTED: Conflict, INFO, ArithmeticException",
    "outage, fine, INTERNAL: Internal Server Error, ERROR, The user store is down"
  })
  void rulesAnswerForServicesAndInterceptors(
      String user, String way, String answer, String level, String logged) {
    StatusRuntimeException failure = call(app, user, way);
    assertThat(failure).hasMessage(answer);
    assertThat(log.only().getFormattedMessage())
        .contains(failure.getTrailers().get(key("incident-id")));
    assertThat(log.text()).startsWith(level).contains(logged);
  }

  @ParameterizedTest
  @CsvSource({
    "clerk, handled, NOT_FOUND: Our own",
    "clerk, handedOver, NOT_FOUND: Our own",
    "clerk, denied, PERMISSION_DENIED",
    ", fine, UNAUTHENTICATED"
  })
  void exceptionHandlersComeFirst(String user, String way, String answer) {
    assertThat(call(app, user, way)).hasMessageStartingWith(answer);
    assertThat(log.only().getLevel()).hasToString("INFO");
  }

  @Test
  void observationHasTheCodeThatWasSent() {
    assertThat(call(app, "clerk", "ruled")).isNotNull();
    MeterRegistry meters = app.getBean(MeterRegistry.class);
    await()
        .until(() -> meters.find("grpc.server").tag("grpc.status_code", "ABORTED").timer() != null);
  }

  @Test
  void codesOfAnInterceptorOnTheServerStillCount() {
    try (ConfigurableApplicationContext coded = start("codes")) {
      log.clear();
      assertThat(call(coded, "clerk", "coded").getStatus().getCode())
          .isEqualTo(Status.Code.DATA_LOSS);
      assertThat(log.events()).hasSize(1);
    }
  }

  @Test
  void interceptorBeanOfTheUsersStandsAlone() {
    new ApplicationContextRunner()
        .withConfiguration(
            AutoConfigurations.of(MishapAutoConfiguration.class, GrpcConfiguration.class))
        .withBean(MishapInterceptor.class, () -> new MishapInterceptor(Mishap.builder().build()))
        .run(context -> assertThat(context).hasSingleBean(io.grpc.ServerInterceptor.class));
  }
}
