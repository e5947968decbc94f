package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.exception.AccessException;
import dev.mishap.exception.HttpException;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PagesTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  @TempDir Path folder;

  private Mishap.Builder withPages(String... namesAndTexts) throws IOException {
    for (int i = 0; i < namesAndTexts.length; i += 2) {
      Fixtures.write(folder.resolve(namesAndTexts[i] + ".html"), namesAndTexts[i + 1]);
    }
    return Mishap.builder().set("mishap.pages.folder", folder.toString());
  }

  @Test
  void lookUpGoesByTypeThenStatusThenClass() throws IOException {
    Mishap mishap = withPages("AccessException", "type", "403", "status", "4xx", "class").build();
    assertThat(
            Stream.of(
                    new AccessException("A", "x"),
                    HttpException.forbidden("x"),
                    HttpException.gone("x"))
                .map(e -> mishap.handle(e, Http.HTML).body()))
        .containsExactly("type", "status", "class");
    assertThat(mishap.handle(new RuntimeException(), Http.HTML).body())
        .startsWith("<!doctype html>");
  }

  @Test
  void layoutPartialsAndVariablesAreSharedAndTextIsEscaped() throws IOException {
    Mishap mishap =
        withPages(
                "layout",
                "<h1>{{site}}</h1>{{{content}}}{{>foot}}",
                "foot",
                "<i>{{status}}</i>",
                "4xx",
                "<p>{{detail}}{{detail.class}}</p>")
            .set("mishap.pages.variable.site", "Tea & Co")
            .build();
    assertThat(mishap.handle(HttpException.gone("<b>{{site}}"), Http.HTML).body())
        .isEqualTo("<h1>Tea &amp; Co</h1><p>&lt;b&gt;{{site}}</p><i>410</i>");
  }

  @Test
  void prefixAndProfileHaveSetsOfTheirOwn() throws IOException {
    Mishap mishap =
        withPages("4xx", "plain", "staging/410", "staging", "office/4xx", "office")
            .set("mishap.pages.sets", "/admin=office")
            .set("mishap.profile", "staging")
            .build();
    assertThat(mishap.handle(HttpException.gone("x"), Http.HTML.at("/admin/users")).body())
        .isEqualTo("office");
    assertThat(mishap.handle(HttpException.gone("x"), Http.HTML.at("/administer")).body())
        .isEqualTo("staging");
    assertThat(mishap.handle(HttpException.notFound("x"), Http.HTML).body()).isEqualTo("plain");
  }

  @ParameterizedTest
  @ValueSource(strings = {"{{#open}}", "{{#open", "{{>missing}}", "{{>410}}"})
  void brokenTemplateIsReportedAndTheBuiltInPageGoesOut(String template) throws IOException {
    Outcome outcome =
        withPages("410", template).build().handle(HttpException.gone("Sold"), Http.HTML);
    assertThat(outcome.status()).isEqualTo(410);
    assertThat(outcome.body()).contains("<h1>Gone</h1>", outcome.id());
    assertThat(log.text()).contains("410.html is broken");
  }

  @Test
  void wholeDocumentAfterACommentIsNotWrappedAgain() throws IOException {
    String page = "<!-- Ours -->\n<!doctype html><p>Gone";
    Mishap mishap = withPages("layout", "<main>{{{content}}}</main>", "410", page).build();
    assertThat(mishap.handle(HttpException.gone("x"), Http.HTML).body()).isEqualTo(page);
  }

  @Test
  void partialMayBeNamedWithItsExtension() throws IOException {
    Mishap mishap = withPages("foot", "Bye", "410", "{{> foot.html }}").build();
    assertThat(mishap.handle(HttpException.gone("x"), Http.HTML).body()).isEqualTo("Bye");
  }

  @Test
  void pathWithAWildcardChoosesItsSetAndItsFormat() throws IOException {
    Mishap mishap =
        withPages("office/4xx", "office")
            .set("mishap.pages.sets", "/admin/*=office/")
            .set("mishap.http.formats", "admin/**=html")
            .build();
    assertThat(mishap.handle(HttpException.gone("x"), Http.JSON.at("/admin/users")).body())
        .isEqualTo("office");
  }

  @Test
  void emptyPageAndLayoutThatEscapesItsContentAreReported() throws IOException {
    withPages("410", "", "layout", "{{content}}")
        .build()
        .handle(HttpException.gone("x"), Http.HTML);
    assertThat(log.text()).contains("410.html", "it is empty", "write {{{content}}}");
  }

  @Property(seed = "3", tries = 200)
  void noAcceptChangesTheStatusOrEmptiesTheBody(@ForAll("accepts") String accept) {
    Outcome outcome =
        Mishap.builder()
            .skip(Throwable.class)
            .build()
            .handle(HttpException.gone("Sold"), Http.accepting(accept));
    assertThat(outcome.status()).isEqualTo(410);
    assertThat(outcome.body()).contains("Sold");
  }

  @Provide
  Arbitrary<String> accepts() {
    return Arbitraries.of(
            "text/",
            "application/",
            "*",
            "/",
            "html",
            "+json",
            "xml",
            ",",
            ";",
            "q=",
            "0",
            ".5",
            "NaN",
            " ",
            "\"")
        .list()
        .ofMaxSize(14)
        .map(parts -> String.join("", parts));
  }
}
