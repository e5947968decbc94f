package com.gsonly;

import com.google.gson.annotations.SerializedName;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.http.HttpStatus;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** A Spring MVC application whose only JSON library is Gson. It prints its own answers. */
@SpringBootApplication
@RestController
public class Gsonly {
  public record Item(@SerializedName("item_name") String name) {}

  public static void main(String[] args) throws Exception {
    try (ConfigurableApplicationContext context = SpringApplication.run(Gsonly.class, args)) {
      String port = context.getEnvironment().getProperty("local.server.port");
      for (String path : List.of("/item", "/taken")) {
        HttpRequest request =
            HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path)).build();
        System.out.println(
            path
                + " "
                + HttpClient.newHttpClient()
                    .send(request, HttpResponse.BodyHandlers.ofString())
                    .body());
      }
    }
  }

  @GetMapping("/item")
  Item item() {
    return new Item("teapot");
  }

  @GetMapping("/taken")
  Item taken() {
    ErrorResponseException conflict = new ErrorResponseException(HttpStatus.CONFLICT);
    conflict.getBody().setProperty("by", item());
    throw conflict;
  }
}
