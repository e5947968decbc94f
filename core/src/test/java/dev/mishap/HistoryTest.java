package dev.mishap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Finding an incident at /_mishap. */
class HistoryTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  private Mishap mishap;
  private String id;
  private String other;

  @BeforeEach
  void fail() {
    mishap = Mishap.builder().debug(true).build();
    id = mishap.handle(new IOException("Kettle is broken"), Http.JSON).id();
    other = mishap.report(new IllegalStateException("Teapot"));
  }

  private Outcome at(String path) {
    return mishap.debugPage(Http.HTML.at(path)).orElseThrow();
  }

  private Outcome search(String text) {
    Http request = Http.HTML.at("/_mishap").query("q=" + URLEncoder.encode(text, UTF_8));
    return mishap.debugPage(request).orElseThrow();
  }

  @Test
  void listShowsEachId() {
    assertThat(at("/_mishap/").body()).contains("<code>" + id + "</code>", "<code>" + other);
  }

  @Test
  void idLeadsToItsPageHoweverItIsPasted() {
    for (String pasted :
        List.of(
            id.toUpperCase(Locale.ROOT),
            id + "/",
            " " + id + ".\n",
            "“" + id + "”",
            "\"instance\":\"urn:uuid:" + id + "\"",
            id.replace("-", ""),
            id.replace("-", "\u2011\u200b"),
            id.replace('-', ' ').replace('0', 'O'))) {
      assertThat(at("/_mishap/" + pasted).id()).as(pasted).isEqualTo(id);
      assertThat(search(pasted).id()).as(pasted).isEqualTo(id);
    }
  }

  @Test
  void partOfAnIdOrWordsNarrowTheList() {
    String end = id.substring(28);
    for (String text : List.of(end, "ends in " + end, "broken KETTLE", "ioexception /orders")) {
      assertThat(search(text).body()).as(text).contains("/" + id).doesNotContain(other);
    }
    assertThat(search(id + " after " + other).body()).contains("/" + id, "/" + other);
  }

  @Test
  void whatIsNotKeptIsSaidNotToBe() {
    String unknown = id.substring(0, 24) + "222222222222";
    assertThat(at("/_mishap/" + unknown).status()).isEqualTo(404);
    assertThat(search(unknown).body()).contains("No incident among those kept").doesNotContain(id);
    assertThat(search("\"><b>").body()).contains("value=\"&quot;&gt;&lt;b&gt;\"");
  }
}
