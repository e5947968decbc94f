package dev.mishap.internal.mask;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The secret goes, and nothing around it does. */
class FormsTest {
  private static final Masker MASKER = new Masker(List.of(), List.of());

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Authorization=Token «hex:40» was refused",
        "Authorization: Custom «alnum:24» was refused",
        "password= «word» is wrong",
        "Secret Key: «b64:40» is unknown",
        "[mysql, --password, «weak», shop]",
        "mysql -uroot -p«weak» shop",
        "curl -u admin:«weak» https://example.com",
        "{\"name\": \"DB_PASSWORD\", \"value\": \"«weak»\"}",
        "<property name=\"password\" value=\"«weak»\"/>",
        "<env><name>DB_PASSWORD</name><value>«weak»</value></env>",
        "<password><![CDATA[«phrase»]]></password>",
        "Login[user=app, password=«phrase», remember=true]",
        "Outer[db=Db[user=app, password=«strong»], retries=3]",
        "insert into users (name, password, role) values ('app', '«weak»', 'x')",
        "Card «card» was declined",
        "Card «card-spaced» was declined"
      })
  void onlyTheSecretIsMasked(String row) {
    for (int seed = 0; seed < 20; seed++) {
      assertThat(MASKER.mask(new Corpus(seed).fill(row).text()))
          .isEqualTo(row.replaceAll("«.*»", Masker.MASK));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ghp_«alnum:36»",
        "glpat-«alnum:20»",
        "AKIA«upper:16»",
        "AIza«url64:35»",
        "xoxb-«digits:12»-«alnum:24»",
        "sk_live_«alnum:24»",
        "sk-«alnum:48»",
        "«jwt»"
      })
  void providersTokenNeedsNoLabel(String token) {
    assertThat(MASKER.mask(new Corpus(1).fill("Refused " + token + " twice.").text()))
        .isEqualTo("Refused ******** twice.");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Access denied for user 'app' (using password: YES)",
        "No bean named 'tokenStore': check the configuration",
        "password: size must be between 8 and 20",
        "select * from s where session_id=?",
        "activeSessions=120, passwordReset=true, tokensUsed=1500000",
        "Cannot load credentials: file not found",
        "com.example:auth-token:2.1.0@aar and git@example.com:shop/api.git",
        "Order 4111111111111112 and parcel 9400111899223344556671"
      })
  void causeStays(String text) {
    assertThat(MASKER.mask(text)).isSameAs(text);
  }

  /** Each row has its secrets, if any, between guillemets. */
  @ParameterizedTest
  @CsvFileSource(resources = "/masking/exact.txt", delimiter = '¦', quoteCharacter = '¤')
  void quotedValueGoesByItsFieldAndNamesStay(String row) {
    String text = row.replace('⏎', '\n');
    assertThat(MASKER.mask(text.replaceAll("[«»]", "")))
        .isEqualTo(text.replaceAll("«.*?»", Masker.MASK));
  }

  @Property(seed = "4", tries = 200)
  void rememberedValueIsMaskedHoweverItOverlapsItself(
      @ForAll @Chars({'a', 'b'}) @StringLength(min = 6, max = 32) String secret,
      @ForAll @Chars({'a', 'b'}) String before) {
    assertThat(MASKER.with(List.of(secret)).mask(before + secret + secret + " x"))
        .endsWith(Masker.MASK + " x")
        .doesNotContain(secret);
  }

  @Test
  void secretThatIsKnownInOnePlaceIsMaskedInTheOthers() {
    String text = "Value too long: \"'#' (9)\"; insert into users(id,password) values(1,'#')";
    assertThat(MASKER.mask(text.replace("#", "zq9" + "Plant")))
        .isEqualTo(text.replace("#", Masker.MASK));
  }

  @Test
  void countsAndFlagsInAContextStay() {
    Map<String, Object> plain =
        Map.of("tokensUsed", 12, "activeSessions", 3, "hasPassword", true, "tokenType", "refresh");
    assertThat(PlainValues.forOperator(plain, MASKER, 100)).isEqualTo(plain);
    assertThat(
            PlainValues.forOperator(Map.of("pin", 1234, "session", "a", "db.pw", "b"), MASKER, 100)
                .values())
        .containsOnly(Masker.MASK);
  }

  @Property(seed = "15", tries = 60)
  void scanningOnlyTheStartOfALongTextChangesNothing(
      @ForAll long seed, @ForAll @IntRange(min = 16, max = 199) int limit) throws Exception {
    List<Corpus.Message> rows = new ArrayList<>(new Corpus(seed).read("tuning-secret"));
    Collections.shuffle(rows, new Random(seed));
    String text = String.join("\n", rows.stream().map(Corpus.Message::text).toList());
    assertThat(MASKER.clean(text, limit)).isEqualTo(Text.cut(Text.block(MASKER.mask(text)), limit));
  }
}
