package com.librarytest;

import static com.librarytest.RunningLibrary.ON;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.post;

import com.kiosk.Kiosk;
import dev.mishap.testing.ChildJvm;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplicationAotProcessor;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.web.servlet.MockMvc;

/** Applications that have only some of the libraries, that use AOT, or that are a test's slice. */
@Tag("ci")
class OtherSetUpsTest {
  @Test
  void webFluxAloneHasItsErrors() throws Exception {
    assertHasErrors(kiosk(Kiosk.class, "tomcat webmvc security hibernate-validator").run(ON));
  }

  /** Boot's default rules ask for a login and a CSRF token, and only they give a 403 here. */
  @Test
  void webFluxWithoutTheServletApiListsItsUrlRules() throws Exception {
    assertThat(kiosk(Kiosk.class, "tomcat webmvc").run(ON).out()).contains("\"403\":");
  }

  @Test
  void mvcAloneHasThemUnderAotThoughTheBuildDidNotKnowTheSetting(@TempDir Path folder)
      throws Exception {
    String absent = "webflux netty reactor security";
    Path sources = folder.resolve("sources");
    Path resources = folder.resolve("resources");
    Path classes = folder.resolve("classes");
    ChildJvm.Result built =
        kiosk(SpringApplicationAotProcessor.class, absent)
            .run(
                Kiosk.class.getName(),
                sources.toString(),
                resources.toString(),
                classes.toString(),
                "com.kiosk",
                "kiosk");
    assertThat(built.exitCode()).as(built.out() + built.err()).isZero();
    GeneratedClientTest.compile(sources, classes);

    ChildJvm.Result result =
        kiosk(Kiosk.class, absent)
            .withClassPath(sources)
            .withClassPath(resources)
            .withClassPath(classes)
            .option("-Dspring.aot.enabled=true")
            .run(ON);

    assertThat(result.out()).contains("Starting AOT-processed");
    assertHasErrors(result);
  }

  @WebMvcTest(properties = "mishap.openapi.enabled=true")
  @AutoConfigureMockMvc(addFilters = false)
  @ContextConfiguration(classes = Kiosk.class)
  static class Slice {}

  @Test
  void sliceAnswersThoughSpringdocIsNotInIt() throws Exception {
    var context = new TestContextManager(Slice.class).getTestContext().getApplicationContext();
    var request = post("/sales").contentType("application/json").content("?");
    assertThat(
            context
                .getBean(MockMvc.class)
                .perform(request)
                .andReturn()
                .getResponse()
                .getContentAsString())
        .contains("\"status\":400");
  }

  private static ChildJvm kiosk(Class<?> main, String absent) {
    ChildJvm child = new ChildJvm(main);
    Stream.of(absent.split(" ", -1)).forEach(child::without);
    return child;
  }

  private static void assertHasErrors(ChildJvm.Result result) {
    assertThat(result.out())
        .as(result.err())
        .contains("code: SOLD.OUT", "code: UNREADABLE_BODY", "\"401\":", "\"415\":", "Problem:")
        .doesNotContain("OpenAPI document lacks");
  }
}
