package dev.mishap.agent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.testing.Browser;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;

/** Values in a web application's answers. */
@Tag("ci")
class WarTest {
  private static final String HOSTILE = "</pre></var><img src=x onerror=alert(1)>```{{x}}";

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("dev.mishap.testing.ChildJvm#jdks")
  void eachOfManyRequestsAtOnceHasItsOwnValues(String jdk) throws Exception {
    try (TomcatWar server = TomcatWar.start(jdk, folder)) {
      HttpClient client = HttpClient.newHttpClient();
      var answers =
          IntStream.range(0, 24)
              .mapToObj(i -> HttpRequest.newBuilder(URI.create(server.url() + "?note=n" + i)))
              .map(request -> request.header("Accept", "application/json").build())
              .map(request -> client.sendAsync(request, HttpResponse.BodyHandlers.ofString()))
              .toList();
      for (int i = 0; i < answers.size(); i++) {
        JsonNode frames =
            new ObjectMapper()
                .readTree(answers.get(i).get().body())
                .at("/debug/exception/variables");
        assertThat(frames)
            .extracting(frame -> frame.get("at").asText())
            .hasSize(4)
            .allMatch(at -> at.startsWith("com.acme.web.Orders."));
        assertThat(frames.at("/2/values/1/value").asText()).isEqualTo("\"n" + i + "\"");
        assertThat(frames.at("/2/values/2/value").asText()).isEqualTo("2");
      }
    }
  }

  @Test
  void thePageShowsThemBesideTheLineAndAsATreeThatFolds() throws Exception {
    try (TomcatWar server = TomcatWar.start(System.getProperty("java.home"), folder);
        Browser browser = new Browser()) {
      ChromeDriver page = browser.driver();
      page.get(server.url() + "?note=" + URLEncoder.encode(HOSTILE, UTF_8));
      assertThat(texts(page, ".selected mark + .beside samp"))
          .hasSize(3)
          .endsWith("note = \"" + HOSTILE + "\"", "left = 0");
      assertThat(texts(page, ".selected .variables var")).containsExactly("lines", "note", "left");
      for (String fold : List.of("details", "details details", "details details details")) {
        page.findElement(By.cssSelector(".selected .variables " + fold + " > summary")).click();
      }
      assertThat(texts(page, ".selected .variables var"))
          .containsExactly("lines", "[0]", "item", "options", HOSTILE, "note", "left");
      new Actions(page).sendKeys("j").perform();
      assertThat(texts(page, ".selected .beside samp")).endsWith("left = 1");
      new Actions(page).sendKeys("j").perform();
      assertThat(texts(page, ".selected .beside samp")).endsWith("left = 2");
      assertThat(page.findElements(By.tagName("img"))).isEmpty();
      assertThat((String) page.executeScript("return textOf('markdown')"))
          .contains(
              "\n````\nvalues in com.acme.web.Orders.place(", "  note = \"" + HOSTILE + "\"\n");
      for (int width : new int[] {1280, 360}) {
        for (String scheme : List.of("light", "dark")) {
          browser.show(width, scheme, true);
          browser.assertFitsAndIsAccessible(width);
        }
      }
      assertThat(browser.consoleErrors()).isEmpty();
    }
  }

  private static List<String> texts(ChromeDriver page, String selector) {
    return page.findElements(By.cssSelector(selector)).stream()
        .filter(WebElement::isDisplayed)
        .map(WebElement::getText)
        .toList();
  }
}
