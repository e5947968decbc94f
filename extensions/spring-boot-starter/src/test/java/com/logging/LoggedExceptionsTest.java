package com.logging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import ch.qos.logback.classic.LoggerContext;
import dev.mishap.Incident;
import dev.mishap.Reporter;
import dev.mishap.testing.LogCapture;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@Tag("ci")
class LoggedExceptionsTest {
  private static final Logger LOG = LoggerFactory.getLogger("shop");

  @RestController
  @EnableAutoConfiguration
  static class Shop {
    final List<Incident> reported = new CopyOnWriteArrayList<>();

    @Bean
    Reporter reporter() {
      return reported::add;
    }

    @Bean
    SecurityFilterChain open(HttpSecurity http) throws Exception {
      return http.build();
    }

    @GetMapping("/outlived")
    String outlived() {
      LOG.error("Cannot read the cache", new IOException("outlived"));
      return "fine";
    }

    @GetMapping("/rethrown")
    String rethrown() {
      RuntimeException thrown = new IllegalStateException("rethrown");
      LOG.error("Cannot ship", thrown);
      throw thrown;
    }

    @GetMapping("/late")
    void late(HttpServletResponse response) throws IOException {
      response.getOutputStream().print("half");
      response.flushBuffer();
      throw new IllegalStateException("late");
    }
  }

  @Test
  void eachFailureIsReportedOnceWhoeverLogsIt() throws Exception {
    LoggerContext loggers = (LoggerContext) LoggerFactory.getILoggerFactory();
    LogCapture log = new LogCapture();
    Shop shop;
    String id;
    try (ConfigurableApplicationContext context =
        SpringApplication.run(
            Shop.class,
            "--spring.main.web-application-type=servlet",
            "--mishap.capture.logged=true")) {
      log.start();
      loggers.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(log);
      shop = context.getBean(Shop.class);
      assertThat(get(context, "/outlived").body()).isEqualTo("fine");
      id = get(context, "/rethrown").headers().firstValue("Incident-Id").orElseThrow();
      assertThatIOException().isThrownBy(() -> get(context, "/late"));
    } finally {
      loggers.getLogger(Logger.ROOT_LOGGER_NAME).detachAppender(log);
    }
    assertThat(shop.reported)
        .map(incident -> incident.failure().message())
        .containsExactly("outlived", "rethrown", "late");
    assertThat(shop.reported.get(1).id()).isEqualTo(id);
    assertThat(log.text())
        .containsOnlyOnce("Shop.rethrown(")
        .contains("Incident " + id + " on GET /rethrown -> 500");
    assertThat(loggers.getTurboFilterList()).isEmpty();
  }

  private static HttpResponse<String> get(ConfigurableApplicationContext context, String path)
      throws Exception {
    String port = context.getEnvironment().getRequiredProperty("local.server.port");
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path)).build(),
            HttpResponse.BodyHandlers.ofString());
  }
}
