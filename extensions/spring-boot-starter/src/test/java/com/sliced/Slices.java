package com.sliced;

import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webflux.test.autoconfigure.WebFluxTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.annotation.Import;
import org.springframework.context.aot.AbstractAotProcessor.Settings;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.aot.TestAotProcessor;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
import org.springframework.web.context.WebApplicationContext;

/** Spring's JUnit extension needs a newer JUnit, so the slices are prepared by hand. */
public final class Slices {
  /** Boot 3's slices bring Spring Security, which would refuse every request. */
  private static final String WITHOUT_SECURITY =
      "spring.autoconfigure.exclude=org.springframework.boot.autoconfigure.security.servlet.SecurityAutoConfiguration,"
          + "org.springframework.boot.autoconfigure.security.reactive.ReactiveSecurityAutoConfiguration";

  private Slices() {}

  @WebMvcTest(properties = WITHOUT_SECURITY)
  public static class Mvc {
    @Autowired MockMvc client;
    @Autowired WebApplicationContext context;
  }

  @WebMvcTest(properties = WITHOUT_SECURITY)
  @AutoConfigureMockMvc(addFilters = false)
  @Import(Parts.Ledger.class)
  static class WithLedgerWithoutFilters {
    @Autowired MockMvc client;
  }

  @WebFluxTest(properties = WITHOUT_SECURITY)
  static class Reactive {
    @Autowired WebTestClient client;
  }

  static <T> T prepared(T test) throws Exception {
    new TestContextManager(test.getClass()).prepareTestInstance(test);
    return test;
  }

  /** With arguments, does what {@code process-test-aot} does. Without, prints a slice's answer. */
  public static void main(String[] args) throws Exception {
    if (args.length == 0) {
      var result = prepared(new Mvc()).client.perform(MockMvcRequestBuilders.get("/ruled"));
      System.out.println("Answer: " + result.andReturn().getResponse().getContentAsString());
      return;
    }
    Settings settings =
        Settings.builder()
            .sourceOutput(Path.of(args[1]))
            .resourceOutput(Path.of(args[2]))
            .classOutput(Path.of(args[3]))
            .groupId(args[4])
            .artifactId(args[5])
            .build();
    Class<?> test = Class.forName(args[0]);
    new TestAotProcessor(Set.of(), settings) {
      @Override
      protected Stream<Class<?>> scanClasspathRoots() {
        return Stream.of(test);
      }
    }.process();
  }
}
