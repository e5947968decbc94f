package com.example.inbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.inbox.Bug;
import dev.mishap.inbox.BugQuery;
import dev.mishap.testing.Browser;
import dev.mishap.testing.Fixtures;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;

/** Leaves its screenshots in target/screenshots. */
@Tag("ci")
class BrowserTest extends InboxFixture {
  @AutoClose private static Browser browser;
  private static ChromeDriver driver;

  private Shop shop;
  private String home;

  @BeforeAll
  static void startBrowser() {
    browser = new Browser();
    driver = browser.driver();
  }

  @BeforeEach
  void serveShop() throws Exception {
    url = Server.of("sqlite").create();
    shop = start("application.version=1.4.0", "exit.deadline=60s");
    shop.inbox().allow(visit -> "ada");
    home = serve(shop).base();
    browser.show(1280, "light", true);
  }

  @AfterEach
  void nothingWasBlockedOrBroken() {
    assertThat(browser.consoleErrors()).isEmpty();
  }

  @Test
  void anEmptyInboxSaysSo() throws Exception {
    look("", "empty", "Nothing has failed yet");
    look("/incidents", "no-incidents", "There are no such incidents");
    look("/search?q=van", "nothing-found", "Nothing was found");
    look("/incidents/01900000-0000-7000-8000-000000000000", "missing", "has been pruned");
  }

  @Test
  void everyPageFitsAndIsAccessibleWithAnyText() throws Exception {
    String text = Fixtures.HOSTILE + "x".repeat(400);
    String borrowing = "";
    for (int i = 0; i < 40; i++) {
      Shop release = i % 8 == 0 ? start("application.version=2030.03." + i + "-a-long-name") : shop;
      pass(Duration.ofHours(5));
      String id =
          release.fail(
              Shop.thrownIn("ship", text),
              new Shop.Request("GET /" + text, Map.of("user", text), Map.of("A", text)));
      release.mishap().flush();
      borrowing = i == 5 ? id : borrowing;
    }
    Bug bug = shop.bugOf(borrowing);
    look("/", "list", "alert('x')");
    look("/bugs/" + bug.fingerprint(), "bug", "2030.03.32");
    look("/incidents/" + borrowing, "borrowed", "no sample of its own");
    look("/search?q=alert", "search", "Incidents with these words");
  }

  @Test
  void tenThousandBugsAreSortedPagedAndResolvedByKeyboard() throws Exception {
    for (int i = 0; i < 10_000; i++) {
      pass(Duration.ofSeconds(8));
      shop.fail("step" + i);
      if (i % 500 == 0) {
        shop.mishap().flush();
      }
    }
    String id = shop.fail("step77");
    look("/?sort=count", "ten-thousand", "10,000 bugs");
    assertThat(text(".row-link")).endsWith("Cannot step77");

    driver.findElement(By.cssSelector("[rel=next]")).sendKeys(Keys.ENTER);
    soon().until(() -> driver.getCurrentUrl().endsWith("?sort=count&page=2"));
    type("j", "x", "j", "j", "x");
    assertThat(text("#chosen")).isEqualTo("2 chosen");
    type("r");
    soon().ignoreExceptions().until(() -> text("#chosen").equals("9,998 bugs"));
    assertThat(driver.getCurrentUrl()).startsWith(home + "/?sort=count&page=2&");
    assertThat(text(".notice")).startsWith("Resolved 2 bugs.");
    Files.write(
        Path.of("target/screenshots/resolved.png"), driver.getScreenshotAs(OutputType.BYTES));
    assertThat(shop.inbox().bugs(BugQuery.all().state(Bug.State.RESOLVED)))
        .map(Bug::message)
        .containsExactly("Cannot step9950", "Cannot step9948");

    driver.findElement(By.xpath("//button[.='Undo']")).sendKeys(Keys.ENTER);
    soon().ignoreExceptions().until(() -> text("#chosen").equals("10,000 bugs"));

    type("/", "jk " + id, Keys.ENTER);
    soon().until(() -> driver.getCurrentUrl().endsWith("/incidents/" + id));
    type("k");
    assertThat(text(".panel.selected h2")).isEqualTo("java.util.Objects.requireNonNull");
  }

  @Test
  void anIncidentIsCopiedAsMarkdown() {
    String id = shop.fail("ship");
    driver.get(home + "/incidents/" + id);
    driver.executeScript(
        "navigator.clipboard.writeText = async (text) => { window.copied = text; }");
    driver.findElement(By.cssSelector("[data-copy=markdown]")).click();
    assertThat(driver.executeScript("return window.copied"))
        .asString()
        .contains(
            "### java.lang.IllegalStateException",
            id,
            "GET /ship",
            "```",
            "Orders.ship(Orders.java:42)");
  }

  @Test
  void triageAndFiltersWorkWithoutScripts() {
    String id = shop.fail("ship");
    browser.show(1280, "light", false);
    driver.get(home);
    driver.findElement(By.linkText("New in this release")).click();
    driver.findElement(By.name("bugs")).click();
    driver.findElement(By.xpath("//button[.='Mute']")).click();
    soon().ignoreExceptions().until(() -> text("main").contains("No bug matches"));
    driver.findElement(By.cssSelector("option[value=muted]")).click();
    driver.findElement(By.xpath("//button[.='Filter']")).click();
    soon().until(() -> driver.getCurrentUrl().contains("new=true&state=muted"));
    driver.findElement(By.className("row-link")).click();
    driver.findElement(By.xpath("//button[.='Reopen']")).click();
    soon().ignoreExceptions().until(() -> text("main").contains("Reopened by ada"));
    assertThat(shop.bugOf(id).state()).isEqualTo(Bug.State.OPEN);
  }

  /** Checks a page on a phone in the dark and on a desk in the light, where it leaves it. */
  private void look(String path, String name, String expected) throws Exception {
    for (int width : List.of(360, 1280)) {
      browser.show(width, width == 360 ? "dark" : "light", true);
      driver.get(home + path);
      assertThat(text("main")).contains(expected);
      Path folder = Files.createDirectories(Path.of("target/screenshots"));
      Files.write(
          folder.resolve(name + "-" + width + ".png"), driver.getScreenshotAs(OutputType.BYTES));
      browser.assertFitsAndIsAccessible(width);
    }
  }

  private static void type(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  private static String text(String selector) {
    return driver.findElement(By.cssSelector(selector)).getText();
  }
}
