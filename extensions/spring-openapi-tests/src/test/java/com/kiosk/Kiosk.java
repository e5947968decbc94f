package com.kiosk;

import dev.mishap.spring.MayThrow;
import io.swagger.v3.oas.annotations.security.SecurityRequirement;
import java.io.InputStream;
import java.net.URI;
import java.net.URLConnection;
import java.util.Map;
import java.util.UUID;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.http.HttpHeaders;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** Prints its own document. It needs no more than one web stack and springdoc. */
@SpringBootApplication
@RestController
public class Kiosk {
  public static void main(String[] args) throws Exception {
    System.setProperty("spring.config.name", "library");
    String password = UUID.randomUUID().toString();
    System.setProperty("spring.security.user.password", password);
    try (var context = SpringApplication.run(Kiosk.class, args)) {
      String port = context.getEnvironment().getProperty("local.server.port");
      URI document = URI.create("http://127.0.0.1:" + port + "/v3/api-docs.yaml");
      URLConnection connection = document.toURL().openConnection();
      // For the runs that have Spring Security.
      connection.setRequestProperty(
          "Authorization", "Basic " + HttpHeaders.encodeBasicAuth("user", password, null));
      try (InputStream yaml = connection.getInputStream()) {
        yaml.transferTo(System.out);
      }
    }
  }

  @PostMapping("/sales")
  @MayThrow(codes = "SOLD.OUT")
  @SecurityRequirement(name = "key")
  void sell(@RequestBody Map<String, Integer> items) {}
}
