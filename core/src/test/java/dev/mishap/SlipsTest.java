package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import dev.mishap.exception.BusinessException;
import dev.mishap.port.DryRun;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.List;
import java.util.Random;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What can never take effect draws one warning, and what can draws none. */
class SlipsTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  @TempDir Path folder;

  private Mishap build(Mishap.Builder builder, ClassLoader loader) {
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    Thread.currentThread().setContextClassLoader(loader);
    try {
      // The checks get half of this, and a busy machine must not cut them short.
      return builder.set("mishap.exit.deadline", "2m").build();
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  private List<String> warningsOfTwoFailures(Mishap.Builder builder) throws IOException {
    return warningsOfTwoFailures(builder, folder);
  }

  private List<String> warningsOfTwoFailures(Mishap.Builder builder, Path classPath)
      throws IOException {
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {classPath.toUri().toURL()}, getClass().getClassLoader())) {
      Mishap mishap = build(builder, loader);
      assertThat(log.events()).isEmpty();
      for (int i = 0; i < 2; i++) {
        mishap.handle(
            new BusinessException("ORDER.GONE", "Gone").withContext("orderId", 7), Http.HTML);
      }
    }
    return log.events().stream()
        .filter(event -> event.getLevel().isGreaterOrEqual(Level.WARN))
        .map(ILoggingEvent::getFormattedMessage)
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          rule.java.io.IOExeption.status|404|names java.io.IOExeption, but no class has that full name. Did you mean java.io.IOException?
          rule.NoSuchFileException.status|404|Did you mean java.nio.file.NoSuchFileException?
          rule.com.amce.Orders.NotFound.status|404|Did you mean com.acme.Orders$NotFound?
          rule.com.acme.QuiteUnheardOf.status|404|but no class has that full name.
          rule.java.lang.String.status|404|which is neither an exception nor an interface.
          rule.java.util.concurrent.ExecutionException.status|404|Name that one instead.
          log.skip|java.io.EOFException, java.io.SQLException|Did you mean java.sql.SQLException?
          code.order.gone.status|410|order.gone, but none for this failure's. Did you mean ORDER.GONE?
          code.ORDER.GNOE.status|410|Did you mean ORDER.GONE?
          code.ODER.GONE.status|410|Did you mean ORDER.GONE?
          messages.language|ger|Did you mean de?
          application.packages|amce|names amce, but no class is in that package. Did you mean com.acme?
          application.packages|com.acme.*|Did you mean com.acme?
          problems.ignore|com.amce.*|Did you mean com.acme?
          messages.language|german|names german, which is no language tag. Did you mean de?
          messages.language|Deutsch|Did you mean de?
          messages.language|jp|Did you mean ja?
          messages.language|fra|Did you mean fr?
          profile|prdo|there is no mishap-prdo.properties, and no folder of pages with that name. Did you mean prod?
          pages.sets|/admin=ofice|no page is in such a folder. Did you mean office?
          inbox.path|/errors|outside Spring Boot add an Inbox to the builder.
          """)
  void settingThatNamesNothingDrawsOneWarning(String key, String value, String ending)
      throws IOException {
    Fixtures.write(folder.resolve("mishap-prod.properties"), "");
    Fixtures.write(folder.resolve("mishap/pages/office/5xx.html"), "Sorry");
    assertThat(warningsOfTwoFailures(Mishap.builder().set("mishap." + key, value)))
        .singleElement()
        .asString()
        .endsWith(ending);
  }

  @Test
  void soundSetUpDrawsNone() throws IOException {
    for (String name :
        List.of(
            "mishap-prod.properties",
            "mishap-messages.properties",
            "mishap-messages_pt-BR.properties",
            "mishap-messages_iw.properties",
            "mishap-messages_fil.properties",
            "mishap-messages_zh_Hant.properties",
            "mishap-inbox.db",
            "mishap/pages/style.css")) {
      Fixtures.write(folder.resolve(name), "");
    }
    for (String name :
        List.of(
            "404", "staging/404", "office/5xx", "NotFound", "java.io.IOException", "parts/foot")) {
      Fixtures.write(folder.resolve("mishap/pages/" + name + ".html"), "{{id}}");
    }
    Fixtures.write(folder.resolve("mishap/pages/layout.html"), "{{{content}}}{{>parts/foot}}");
    Fixtures.write(
        folder.resolve("mishap/pages/4xx.html"),
        "{{shop}} {{traceId}} {{#errors}}{{field}} {{message}} {{-index}}{{/errors}}"
            + "{{#stock}}{{left}} {{.}}{{/stock}}{{^detail}}{{title}}{{/detail}}");
    assertThat(
            warningsOfTwoFailures(
                Mishap.builder()
                    .set("mishap.profile", "staging")
                    .set("mishap.rule.com.acme.Orders.NotFound.status", "404")
                    .set("mishap.rule.dev.mishap.exception.DontLog.status", "409")
                    .set("mishap.rule.org.absent.library.Type.status", "409")
                    .set("mishap.code.ORDER.GONE2.status", "410")
                    .set("mishap.code.ORDER.UNGONE.status", "410")
                    .set("mishap.log.skip", "java.io.EOFException")
                    .set(
                        "mishap.application.packages",
                        "com.acme, java.util., com.acme.Orders, org.absent")
                    .set("mishap.problems.ignore", "com.acme.Ord*, *.legacy")
                    .set("mishap.messages.language", "pt_BR")
                    .set("mishap.pages.sets", "/admin=office")
                    .set("mishap.pages.variable.shop", "Shop")))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          mishap/pages/50x.html|Sorry|The error page 50x.html is never used. Did you mean 5xx.html?
          mishap/pages/office/500.mustache|Sorry|office/500.mustache is never used. Did you mean 500.html?
          mishap/pages/4XX.html|Sorry|Did you mean 4xx.html?
          mishap/pages/error-404.htm|Sorry|Did you mean 404.html?
          mishap/pages/Layout.HTML|Sorry|Did you mean layout.html?
          mishap/pages/error.html|Sorry|as in 404.html or 5xx.html, or after an exception's class.
          mishap/pages/BuisnessException.html|Sorry|Did you mean BusinessException.html?
          mishap/pages/businessexception.html|Sorry|Did you mean BusinessException.html?
          mishap/pages/4xx.html|{{incidentId}}|Did you mean id?
          mishap-messages.properties|ORDER.GONNE.title=Gone|Did you mean ORDER.GONE.title?
          mishap-messages.properties|fields.required=fehlt|Did you mean field.required?
          mishap-messages.properties|field.Size=ab {min}|a field's message is shown as it is
          mishap/404.html|Sorry|Move it to mishap/pages/.
          mishap/pages/4xx.html|{{titel}} {{titel}}|{{titel}} has no value. Did you mean title?
          mishap/pages/4xx.html|{{#serverError}}{{message}}{{/serverError}}|Did you mean detail?
          mishap/pages/4xx.html|{{#detial}}Why{{/detial}}|Did you mean detail?
          mishap/pages/4xx.html|{{phone}}|or if only some failures have it, put it in {{#phone}}.
          mishap-messages_german.properties|''|Did you mean mishap-messages_de.properties?
          mishap-messages.fr.properties|''|Did you mean mishap-messages_fr.properties?
          mishap_message.properties.txt|''|Did you mean mishap-messages.properties?
          own/messages_de.properties|''|Did you mean mishap-messages_de.properties?
          mishap.yml|''|The file mishap.yml is never read. Did you mean mishap.properties?
          mishap_prod.properties|''|Did you mean mishap-prod.properties?
          mishap-messages.properties|order.gone.title=Gone|Did you mean ORDER.GONE.title?
          mishap-messages.properties|ORDER.GONE=Gone|Did you mean ORDER.GONE.title?
          mishap-messages.properties|404.titel=Gone|Did you mean 404.title?
          mishap-messages.properties|40x.detail=Gone|Did you mean 4xx.detail?
          mishap-messages.properties|page.referense=Quote|Did you mean page.reference?
          mishap-messages.properties|ORDER.GONE.detail={orderID} is gone|has no value. Did you mean orderId?
          """)
  void fileThatIsNeverUsedAsMeantDrawsOneWarning(String name, String text, String ending)
      throws IOException {
    Fixtures.write(folder.resolve(name), text);
    String own = Files.createDirectories(folder.resolve("own")).toString();
    assertThat(warningsOfTwoFailures(Mishap.builder().set("mishap.messages.folder", own)))
        .singleElement()
        .asString()
        .endsWith(ending);
  }

  @Test
  void pagesAreFoundInAJarAndInTheFolderOfPages() throws IOException {
    Path jar = folder.resolve("shop.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      for (String name : List.of("mishap/", "mishap/pages/", "mishap/pages/50x.html")) {
        out.putNextEntry(new JarEntry(name));
      }
    }
    Fixtures.write(folder.resolve("own/404.ftl"), "Sorry");
    assertThat(
            warningsOfTwoFailures(
                Mishap.builder().set("mishap.pages.folder", folder.resolve("own").toString()), jar))
        .containsExactly(
            "The error page 404.ftl is never used. Did you mean 404.html?",
            "The error page 50x.html is never used. Did you mean 5xx.html?");
  }

  @Test
  void anyOneSlipOfTheHandInAClassNameLeadsBackToIt() throws IOException {
    Random random = new Random(7);
    String name = "java.nio.file.DirectoryNotEmptyException";
    List<String> misspelt = new ArrayList<>();
    while (misspelt.size() < 8) {
      int at = random.nextInt(name.length());
      String slip =
          name.substring(0, at) + (random.nextBoolean() ? "" : "q") + name.substring(at + 1);
      if (name.charAt(at) != '.' && !misspelt.contains(slip)) {
        misspelt.add(slip);
      }
    }
    assertThat(
            warningsOfTwoFailures(
                Mishap.builder().set("mishap.log.skip", String.join(",", misspelt))))
        .hasSameSizeAs(misspelt)
        .allMatch(warning -> warning.endsWith("Did you mean " + name + "?"));
  }

  @Test
  void startAndDryRunLookForNoClassOrFolder() {
    List<String> asked = new ArrayList<>();
    ClassLoader watched =
        new ClassLoader(getClass().getClassLoader()) {
          @Override
          protected Class<?> findClass(String name) throws ClassNotFoundException {
            asked.add(name);
            return super.findClass(name);
          }

          @Override
          public Enumeration<URL> getResources(String name) throws IOException {
            asked.add(name);
            return super.getResources(name);
          }
        };
    Mishap mishap = build(Mishap.builder().set("mishap.log.skip", "a.Absent"), watched);
    DryRun.ofRequest("/").ask(mishap, new IOException());
    assertThat(asked).isEmpty();
    mishap.report(new IOException());
    assertThat(asked).contains("a.Absent", "");
  }

  @Test
  void debugModeWarnsAtTheStart() {
    build(
        Mishap.builder().debug(true).set("mishap.messages.language", "french"),
        getClass().getClassLoader());
    assertThat(log.messages()).last().asString().endsWith("Did you mean fr?");
  }

  @ParameterizedTest
  @ValueSource(strings = {"iban pesel", "iban|pesel"})
  void namesOfSecretsWithoutACommaAreWarnedOfAtTheStart(String keys) {
    assertThat(
            Fixtures.standardErrorOf(() -> Mishap.builder().set("mishap.mask.keys", keys).build()))
        .containsOnlyOnce("Write iban, pesel for several, or iban-pesel for one.");
  }

  @Test
  @Tag("ci")
  void ruleInAVariableIsCheckedInItsOwnSpelling() throws Exception {
    ChildJvm.Result result =
        new ChildJvm(Dying.class)
            .without("logback")
            .env("MISHAP_EXIT_DEADLINE", "2m")
            .env("MISHAP_RULE_JAVA_IO_EOFEXCEPTION_EXIT_CODE", "8")
            .env("MISHAP_RULE_ILLEGALSTATEEXCEPTION_EXIT_CODE", "9")
            .run("thread");
    assertThat(result.err())
        .containsOnlyOnce("no class has that full name")
        .contains("Did you mean JAVA_LANG_ILLEGALSTATEEXCEPTION");
  }
}
