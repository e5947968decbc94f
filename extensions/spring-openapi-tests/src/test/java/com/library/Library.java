package com.library;

import dev.mishap.Flow;
import dev.mishap.Stage;
import dev.mishap.spring.MishapCustomizer;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import io.swagger.v3.oas.models.security.SecurityScheme;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springdoc.core.models.GroupedOpenApi;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** An application that runs on Spring MVC and on WebFlux. */
@SpringBootApplication
public class Library {
  /** What Mishap has reported, and the checks of the application's own that have run. */
  public static final List<String> EVENTS = new CopyOnWriteArrayList<>();

  @Bean
  MishapCustomizer rules() {
    return builder ->
        builder
            .on(
                Errors.NoSuchBook.class,
                rule -> rule.status(404).code("BOOK.NOT_FOUND").exposeMessage())
            .on(Errors.Secretive.class, rule -> rule.status(502))
            .on(Errors.Moved.class, rule -> rule.redirect("/books"))
            .on(Errors.Picky.class, rule -> rule.status(410).code("BOOK.GONE"))
            .push(
                Stage.RENDER,
                incident -> {
                  incident.addMember("host", "node-7.internal");
                  return Flow.CONTINUE;
                })
            .push(
                Stage.REPORT,
                incident -> {
                  EVENTS.add("reported " + incident.exception());
                  return Flow.CONTINUE;
                });
  }

  @Bean
  OpenAPI document() {
    return new OpenAPI()
        .schemaRequirement(
            "basic", new SecurityScheme().type(SecurityScheme.Type.HTTP).scheme("basic"));
  }

  @Bean
  GroupedOpenApi booksGroup() {
    return GroupedOpenApi.builder()
        .group("books")
        .pathsToMatch("/books/**")
        .addOpenApiCustomizer(
            api -> api.addSecurityItem(new SecurityRequirement().addList("basic")))
        .build();
  }

  @Bean
  GroupedOpenApi quizGroup() {
    return GroupedOpenApi.builder().group("quiz").pathsToMatch("/quiz/**").build();
  }
}
