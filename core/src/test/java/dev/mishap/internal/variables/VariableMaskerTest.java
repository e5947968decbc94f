package dev.mishap.internal.variables;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.inspect.Variable;
import dev.mishap.internal.mask.Masker;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class VariableMaskerTest {
  private static final String SECRET = "plum" + "tree" + "house";
  private static final Masker BASE =
      new Masker(List.of("iban"), List.of(Pattern.compile("ID-\\d+")));

  private static Object[] text(String name, String text) {
    return new Object[] {name, "String", "TEXT", text, text.length(), List.of()};
  }

  private static Object[] plain(String name, String form, String text) {
    return new Object[] {name, "T", form, text, text.length(), List.of()};
  }

  private static Object[] holder(String name, String form, int size, Object[]... members) {
    return new Object[] {name, "T", form, "", size, List.of(members)};
  }

  private static List<Variable> mask(Object[]... copies) {
    List<RecordedValue> frame = RecordedValue.listOf(List.of(copies));
    return new VariableMasker(BASE, List.of(frame)).mask(frame);
  }

  @Test
  void aSecretsNameHidesItsWholeValueButNotAFlagACountOrNull() {
    assertThat(
            mask(
                holder("credentials", "OBJECT", 1, text("a", "b")),
                text("iban", "x"),
                plain("pin", "NUMBER", "1234"),
                plain("password", "NULL", "null"),
                plain("secret", "BOOLEAN", "true"),
                plain("sessions", "NUMBER", "3")))
        .hasToString(
            "[credentials = ********, iban = ********, pin = ********, password = null, secret = true, sessions = 3]")
        .allMatch(variable -> variable.members().isEmpty());
  }

  @Test
  void aSecretIsMaskedByItsShapeAndWhereverItRecurs() {
    assertThat(
            mask(
                text("url", "jdbc:x://shop:" + "pear" + "77@db/shop"),
                text("note", "for ID-7: " + SECRET),
                holder("user", "OBJECT", 1, text("password", SECRET)),
                holder("seen", "MAP", 1, text(SECRET, "yes")),
                text("hmacKey", "q7Zr2Lx9" + "Vb4Kp8Tn" + "3Wd6Yh1M")))
        .hasToString(
            "[url = \"jdbc:x://shop:********@db/shop\", note = \"for ********: ********\", user = T{password=********},"
                + " seen = {********=\"yes\"}, hmacKey = ********]");
  }

  @Test
  void aValueIsMaskedByTheNameThatStandsBesideIt() {
    assertThat(
            mask(
                holder(
                    "args",
                    "LIST",
                    3,
                    text("[0]", "--password"),
                    text("[1]", "a"),
                    text("[2]", "b")),
                holder("header", "OBJECT", 2, text("name", "Authorization"), text("value", "c")),
                holder("other", "OBJECT", 2, text("name", "Accept"), text("value", "d"))))
        .hasToString(
            "[args = [\"--password\", ********, \"b\"], header = T{name=\"Authorization\", value=********},"
                + " other = T{name=\"Accept\", value=\"d\"}]");
  }

  private static Object[] list(String... items) {
    return holder(
        "a",
        "LIST",
        items.length,
        Stream.of(items).map(item -> text("[]", item)).toArray(Object[][]::new));
  }

  @Test
  void aListOfNamesStaysButNamesAndValuesInTurnDoNot() {
    assertThat(
            mask(
                list("id", "password", "nickname"),
                list("password", "email"),
                list("id", "name", "token", "createdAt"),
                list("password", "secret")))
        .noneMatch(variable -> variable.value().contains(Masker.MASK));
    assertThat(
            mask(list("user", "ada", "password", SECRET), list("set", "token", "pear" + "77tree")))
        .allMatch(variable -> variable.value().endsWith(Masker.MASK + "]"));
  }

  @Test
  void anExemptNameIsShownAndNotRemembered() {
    String made = "q7Zr2Lx9" + "Vb4Kp8Tn" + "3Wd6Yh1M";
    List<String> names = List.of("nextPageToken", "creds", "tokenParam", "shardKeyData");
    List<RecordedValue> frame =
        RecordedValue.listOf(names.stream().map(name -> text(name, made)).toList());
    VariableMasker masker =
        new VariableMasker(new Masker(List.of(), names, List.of()), List.of(frame));
    assertThat(masker.mask(frame)).allMatch(variable -> variable.value().contains(made));
    assertThat(masker.masker().mask(made)).isEqualTo(made);
  }

  @Test
  void aVariableIsHeldToStricterNamesThanText() {
    assertThat(
            mask(
                text("authHeader", "a"),
                text("tokenParam", "b"),
                text("creds", "c"),
                text("recoveryCode", "d"),
                text("webhookKey", "hook" + "4711x"),
                new Object[] {"key", "byte[]", "TEXT", "e", 1, List.of()},
                new Object[] {
                  "p", "Password", "OBJECT", "", 1, Collections.singletonList(text("value", "f"))
                },
                new Object[] {"to", "Iban", "OBJECT", "", 0, List.of()}))
        .allMatch(variable -> variable.value().equals(Masker.MASK));
    assertThat(
            mask(text("key", "order-4711"), text("cacheKey", "a1b2c3"), text("code", "ORDER.GONE")))
        .noneMatch(variable -> variable.value().contains(Masker.MASK));
  }

  @Test
  void aCommandLineIsMaskedAsAWhole() {
    assertThat(
            mask(
                holder(
                    "a",
                    "LIST",
                    3,
                    text("[0]", "curl"),
                    text("[1]", "-u"),
                    text("[2]", "app:" + SECRET)),
                holder("b", "LIST", 2, text("[0]", "mysql"), text("[1]", "-p" + SECRET))))
        .hasToString("[a = [\"curl\", \"-u\", ********], b = [\"mysql\", ********]]");
  }

  @Test
  void whatAHiddenObjectHoldsIsHiddenElsewhereTooUnlessItIsAWord() {
    String made = "pear" + "77tree";
    assertThat(
            mask(
                holder("tokens", "MAP", 2, text("eu", made), text("us", "unknown")),
                text("chosen", made),
                text("token", "SELECT"),
                text("sql", "SELECT unknown"),
                text("pin", "4821"),
                text("typed", "4821")))
        .hasToString(
            "[tokens = ********, chosen = ********, token = ********, sql = \"SELECT unknown\", pin = ********, typed = ********]");
  }

  @Test
  void aLongSummaryKeepsItsBracketsWhole() {
    String words = "word ".repeat(30);
    assertThat(
            mask(
                holder(
                    "a",
                    "OBJECT",
                    3,
                    holder(
                        "b",
                        "LIST",
                        4,
                        text("[0]", words),
                        text("[1]", words),
                        text("[2]", words),
                        text("[3]", words)),
                    text("c", words),
                    text("d", "x"))))
        .hasToString(
            "[a = T{b=[\"word word word word word wor...\", \"word word word word word wor...\", ...], ...}]");
  }

  @Test
  void aBackslashCanBeToldFromALineBreakAndATab() {
    assertThat(
            mask(
                text("folder", "C:\\new\\table"),
                text("lines", "C:\new\table"),
                plain("path", "VALUE", "C:\\new"),
                holder("seen", "MAP", 2, text("a\\n", "\\\""), text("a\n", "\r"))))
        .extracting(Variable::value)
        .containsExactly(
            "\"C:\\\\new\\\\table\"",
            "\"C:\\new\\table\"",
            "C:\\\\new",
            "{a\\\\n=\"\\\\\\\"\", a\\n=\"\\r\"}");
  }

  @Test
  void whatWasLeftOutIsSaid() {
    List<Variable> shown =
        mask(holder("many", "LIST", 70, text("[0]", "a")), holder("deep", "OBJECT", 2));
    assertThat(shown).hasToString("[many = [\"a\", ...], deep = T{...}]");
    assertThat(MaskedVariable.omittedFrom(shown.get(0))).isEqualTo("69 more");
  }

  @Property(tries = 300, seed = "3")
  void anyNameAndTextStayOnOneShortLineWithoutControlCharacters(
      @ForAll String name, @ForAll String text) {
    assertThat(mask(holder(name, "MAP", 2, text(name, text), text(text, name)), text(name, text)))
        .allSatisfy(
            variable ->
                assertThat(variable.toString())
                    .doesNotContainPattern("[\\p{Cc}&&[^\\t]]")
                    .hasSizeLessThan(1200));
  }
}
