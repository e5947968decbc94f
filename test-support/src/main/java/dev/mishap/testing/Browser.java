package dev.mishap.testing;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;

/**
 * A headless Chromium. It needs its driver at the path in {@code chromedriver}, and axe-core in
 * {@code axe.script}.
 */
public final class Browser implements AutoCloseable {
  private final ChromeDriver driver;

  public Browser() {
    ChromeOptions options =
        new ChromeOptions()
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(
                    new File(System.getProperty("chromedriver", "/usr/bin/chromedriver")))
                .build(),
            options);
  }

  public ChromeDriver driver() {
    return driver;
  }

  public void show(int width, String scheme, boolean scripts) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    driver.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
    driver.executeCdpCommand("Emulation.setScriptExecutionDisabled", Map.of("value", !scripts));
  }

  /** The browser also logs the page's own status, which is no fault of the page. */
  public List<String> consoleErrors() {
    return driver.manage().logs().get("browser").getAll().stream()
        .map(LogEntry::getMessage)
        .filter(message -> !message.contains("responded with a status"))
        .toList();
  }

  /** Fails if the page scrolls sideways, or has a serious fault once every fold is open. */
  public void assertFitsAndIsAccessible(int width) throws IOException {
    Object scrolls = driver.executeScript("return document.documentElement.scrollWidth > " + width);
    if (!Boolean.FALSE.equals(scrolls)) {
      throw new AssertionError(driver.getCurrentUrl() + " is wider than " + width);
    }
    driver.executeScript(
        Files.readString(Path.of(System.getProperty("axe.script")))
            + "; document.querySelectorAll('details').forEach(fold => fold.open = true)");
    Object faults =
        driver.executeAsyncScript(
            "axe.run().then(result => arguments[0](result.violations.filter(v => ['serious', 'critical'].includes(v.impact)).map(v => v.id + ' ' + v.nodes[0].html + v.nodes[0].failureSummary)))");
    if (!List.of().equals(faults)) {
      throw new AssertionError(driver.getCurrentUrl() + " has " + faults);
    }
  }

  @Override
  public void close() {
    driver.quit();
  }
}
