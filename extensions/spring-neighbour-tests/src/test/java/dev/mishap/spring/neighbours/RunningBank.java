package dev.mishap.spring.neighbours;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.bank.Bank;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import java.util.function.Consumer;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.util.ClassUtils;

/** The bank on a socket, on Tomcat for "servlet" and on Netty for "reactive". */
record RunningBank(ConfigurableApplicationContext context) implements AutoCloseable {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  static RunningBank start(
      String stack, Consumer<GenericApplicationContext> beans, String... more) {
    SpringApplication application = new SpringApplication(Bank.class);
    application.setDefaultProperties(
        Map.of(
            "spring.main.web-application-type", stack,
            "spring.main.banner-mode", "off",
            "server.address", "127.0.0.1",
            "server.port", "0",
            "mishap.inbox.enabled", "false",
            "server.shutdown", "immediate",
            "management.endpoints.web.exposure.include", "prometheus",
            "management.tracing.sampling.probability", "1"));
    application.addInitializers(
        context -> {
          beans.accept((GenericApplicationContext) context);
          if (stack.equals("reactive")) {
            ((GenericApplicationContext) context).registerBean(nettyFactory());
          }
        });
    return new RunningBank(application.run(more));
  }

  /** Boot would prefer Tomcat, which is on the class path too. */
  private static Class<?> nettyFactory() {
    String boot4 = "org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory";
    return ClassUtils.resolveClassName(
        ClassUtils.isPresent(boot4, null) ? boot4 : boot4.replace("reactor", "web.embedded"), null);
  }

  /**
   * Calls the bank.
   *
   * @param line a method, a path and any body, with spaces between them
   * @param who as for {@link #authorization}, or "nobody"
   */
  HttpResponse<String> call(String line, String who) throws Exception {
    String[] parts = line.split(" ", 3);
    String body = parts.length > 2 ? parts[2] : "";
    String port = context.getEnvironment().getProperty("local.server.port");
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + parts[1]))
            .timeout(Duration.ofSeconds(30))
            .method(parts[0], HttpRequest.BodyPublishers.ofString(body));
    if (!body.isEmpty()) {
      request.header(
          "Content-Type",
          body.startsWith("{") ? "application/json" : "application/x-www-form-urlencoded");
    }
    if (!who.equals("nobody")) {
      request.header("Authorization", authorization(who));
    }
    return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  /** Takes a kind of bearer token, or else the name of a user who has the right password. */
  private static String authorization(String who) throws JOSEException {
    return switch (who) {
      case "token" -> "Bearer " + token(3600);
      case "expired" -> "Bearer " + token(-3600);
      case "garbled" -> "Bearer a b";
      case "rsa" ->
          "Bearer "
              + token(3600)
                  .replaceFirst(
                      "[^.]*", new JWSHeader(JWSAlgorithm.RS256).toBase64URL().toString());
      default ->
          "Basic "
              + Base64.getEncoder().encodeToString((who + ":" + Bank.PASSWORD).getBytes(UTF_8));
    };
  }

  private static String token(int seconds) throws JOSEException {
    SignedJWT token =
        new SignedJWT(
            new JWSHeader(JWSAlgorithm.HS256),
            new JWTClaimsSet.Builder()
                .subject("ada")
                .claim("exp", Instant.now().getEpochSecond() + seconds)
                .build());
    token.sign(new MACSigner(Bank.KEY));
    return token.serialize();
  }

  @Override
  public void close() {
    context.close();
  }
}
