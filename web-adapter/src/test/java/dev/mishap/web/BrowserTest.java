package dev.mishap.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.Checkout;
import dev.mishap.Flow;
import dev.mishap.Handlers;
import dev.mishap.Mishap;
import dev.mishap.Stage;
import dev.mishap.testing.Browser;
import dev.mishap.testing.Fixtures;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;

@Tag("ci")
class BrowserTest {
  private static final String HOSTILE =
      "</pre></title>\"'><img src=x onerror=alert(1)><script>alert(2)</script>``` $(id)";
  private static final Routes ROUTES = new Routes();
  private static Container.Running debug;
  private static Container.Running production;
  private static Browser chromium;
  private static ChromeDriver browser;
  private static String failing;

  @BeforeAll
  static void start() throws Exception {
    failing =
        ROUTES.add(
                (in, out) -> {
                  out.setHeader("Content-Security-Policy", "default-src 'self'");
                  in.getSession().setAttribute(HOSTILE, HOSTILE);
                  Checkout.run(HOSTILE);
                })
            + "?"
            + URLEncoder.encode(HOSTILE, UTF_8)
            + "="
            + URLEncoder.encode(HOSTILE, UTF_8);
    debug =
        serve(
            Mishap.builder()
                .debug(true)
                .filterFrames(frame -> frame.application() ? frame.withComment(HOSTILE) : frame)
                .push(
                    Stage.CLASSIFY,
                    Handlers.named(
                        HOSTILE,
                        incident -> {
                          incident.addTable(HOSTILE, () -> Map.of(HOSTILE, HOSTILE));
                          incident.decide(rule -> rule.title(HOSTILE));
                          return Flow.CONTINUE;
                        }))
                .build());
    production = serve(Mishap.create());
    chromium = new Browser();
    browser = chromium.driver();
  }

  private static Container.Running serve(Mishap mishap) throws Exception {
    return Container.JETTY.start(
        context -> {
          new MishapFilter(mishap).register(context);
          ROUTES.addTo(context);
        });
  }

  @AfterAll
  static void stop() throws Exception {
    if (chromium != null) {
      chromium.close();
    }
    debug.close();
    production.close();
  }

  @BeforeEach
  void open() {
    chromium.show(1280, "light", true);
    chromium.consoleErrors();
    browser.get(debug.url(failing));
  }

  private static WebElement find(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }

  private static String shownMethod() {
    return browser.findElements(By.cssSelector(".panel")).stream()
        .filter(WebElement::isDisplayed)
        .map(panel -> panel.findElement(By.cssSelector("h2 b")).getText())
        .collect(Collectors.joining(" and "));
  }

  private static String press(CharSequence key) {
    new Actions(browser).sendKeys(key).perform();
    return shownMethod();
  }

  @Test
  void framesCausesAndKeysLeadToTheirSource() {
    assertThat(shownMethod()).isEqualTo("parse");
    assertThat(find(".panel.selected mark").getText()).contains("Integer.parseInt(text)");
    assertThat(find(".panel.selected .where a").getDomAttribute("href"))
        .matches("idea://open\\?file=.*/com/acme/Checkout.java&line=\\d+");
    assertThat(List.of(press("j"), press(Keys.ARROW_UP), press("K"), press("c")))
        .containsExactly("run", "parse", "parseInt", "run");
    find(".nested > summary").click();
    assertThat(find(".panel.selected mark").getText()).contains("ConnectException");
    find(".nested .library > summary").click();
    find(".nested .library .frame").click();
    assertThat(shownMethod()).startsWith("lambda$start");
    assertThat(browser.executeScript("return performance.getEntriesByType('resource').length"))
        .isEqualTo(0L);
    assertThat(chromium.consoleErrors()).isEmpty();
  }

  @Test
  void copyButtonsFillTheClipboard() {
    browser.executeCdpCommand(
        "Browser.grantPermissions",
        Map.of("permissions", List.of("clipboardReadWrite", "clipboardSanitizedWrite")));
    assertThat(copied("trace"))
        .startsWith("dev.mishap.exception.HttpException: " + HOSTILE)
        .contains("Caused by: java.lang.NumberFormatException");
    assertThat(copied("markdown"))
        .startsWith("### dev.mishap.exception.HttpException")
        .contains("\\<script\\>")
        .endsWith("\n````\n");
    assertThat(copied("curl"))
        .contains("curl -g '" + debug.url(failing) + "'")
        .contains("-H 'Accept: text/html");
    assertThat(chromium.consoleErrors()).isEmpty();
  }

  private static String copied(String kind) {
    find("[data-copy=" + kind + "]").click();
    await().until(() -> find("[data-copy=" + kind + "]").getText().equals("Copied"));
    return (String) browser.executeAsyncScript("navigator.clipboard.readText().then(arguments[0])");
  }

  @Test
  void hostileTextStaysText() {
    for (String selector :
        List.of(
            ".message",
            ".hint",
            ".root",
            ".panel.selected .comment",
            "#why",
            "#context h2:not(:empty)",
            "#context")) {
      assertThat(browser.findElements(By.cssSelector(selector)))
          .as(selector)
          .anyMatch(element -> element.getText().contains(HOSTILE));
    }
    assertThat(browser.findElements(By.cssSelector("img, script"))).hasSize(1);
    browser.get(debug.url("/_mishap"));
    assertThat(find(".incident").getText()).contains(HOSTILE);
    assertThat(browser.findElements(By.cssSelector("img, script"))).hasSize(1);
    assertThat(chromium.consoleErrors()).isEmpty();
  }

  @Test
  void pageWorksWithoutScripts() {
    chromium.show(1280, "light", false);
    browser.get(debug.url(failing));
    assertThat(find("[data-copy=trace]").isDisplayed()).isFalse();
    assertThat(shownMethod()).isEqualTo("parse");
    find(".frame[aria-current] + .frame").click();
    assertThat(shownMethod()).isEqualTo("run");
  }

  @Test
  void searchFindsAPastedIdWithoutScripts() {
    String id = find(".id code").getText();
    chromium.show(1280, "light", false);
    browser.get(debug.url("/_mishap"));
    find("[name=q]").sendKeys(" \"urn:uuid:" + id + "\"", Keys.ENTER);
    await().ignoreExceptions().until(() -> find(".id code").getText().equals(id));
  }

  @Test
  void onAPhoneTheButtonsShareARowAndNamesBreakAtTheirDots() {
    chromium.show(360, "light", true);
    browser.get(debug.url(failing));
    assertThat(browser.findElements(By.cssSelector("[data-copy]")))
        .extracting(button -> button.getRect().getY())
        .containsOnly(find("[data-copy]").getRect().getY());
    assertThat(find(".bar").getRect().getHeight()).isLessThan(90);
    assertThat(find(".panel.selected h2").getDomProperty("innerHTML")).startsWith("com.<wbr>acme.");
  }

  @Test
  void productionPageIsReadableUnderTheApplicationsPolicy() {
    browser.get(production.url(failing));
    assertThat(find("main").getText()).contains("Bad Gateway").containsPattern(Fixtures.ID);
  }

  @ParameterizedTest
  @CsvSource({"1280,light", "1280,dark", "360,light"})
  void everyPageFitsAndPassesAnAccessibilityScan(int width, String scheme) throws IOException {
    chromium.show(width, scheme, true);
    int page = 0;
    for (String url :
        List.of(debug.url(failing), debug.url("/_mishap"), production.url("/nowhere"))) {
      browser.get(url);
      Files.write(
          Path.of("target", "page" + page++ + "-" + width + "-" + scheme + ".png"),
          browser.getScreenshotAs(org.openqa.selenium.OutputType.BYTES));
      chromium.assertFitsAndIsAccessible(width);
    }
  }
}
