package com.acme;

import java.io.IOException;
import java.nio.file.Path;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** Listens to whichever brokers' libraries it finds. It names no class of Mishap's. */
@SpringBootApplication(proxyBeanMethods = false)
public class ListeningApplication {
  public static void main(String[] args) throws IOException {
    SpringApplication.run(ListeningApplication.class, args);
    System.out.println("READY");
    System.in.readAllBytes();
    System.exit(0);
  }

  @Bean
  Orders orders(@Value("${folder}") String folder) {
    return new Orders(Path.of(folder));
  }
}
