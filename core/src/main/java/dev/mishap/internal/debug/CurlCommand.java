package dev.mishap.internal.debug;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.mishap.internal.incident.Guarded;
import dev.mishap.internal.incident.IncidentFacts;
import dev.mishap.internal.mask.Masker;
import dev.mishap.internal.text.Text;
import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Writes the command that repeats a request, below a comment for each thing that it lacks. It reads
 * the request itself, because the page's tables cut values and spell out control characters. Used
 * once.
 */
final class CurlCommand {
  /** With the comments, this stays within the 32 KiB that a page shows of one text. */
  private static final int MOST_BYTES = 30 * 1024;

  private static final int MOST_NAMES = 5;

  /** Curl would take a name that starts with @ for a file to read. */
  private static final Pattern HEADER_NAME = Pattern.compile("[\\w!#$%&'*+.^`|~-]+");

  private static final Pattern CHARSET = Pattern.compile("charset=\"?([\\w.:-]+)");

  private final List<String> arguments = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final Set<String> leftOut = new LinkedHashSet<>();
  private final IncidentFacts facts;
  private final String method;
  private final String type;
  private final String length;
  private final Map<String, List<String>> form;
  private int room = MOST_BYTES;

  private CurlCommand(IncidentFacts facts) {
    this.facts = facts;
    this.method = String.valueOf(facts.details().getOrDefault("method", "GET"));
    this.type = header("Content-Type").toLowerCase(Locale.ROOT);
    this.length = header("Content-Length");
    // A port may also give the fields of other bodies, so that their secrets are masked.
    boolean isForm = isMultipart() || type.startsWith("application/x-www-form-urlencoded");
    this.form =
        isForm && !method.equals("HEAD") ? Guarded.ask(facts.channel()::form, Map.of()) : Map.of();
  }

  /**
   * Returns "" for a failure that has no URL.
   *
   * @param uploads the names of the parts of a multipart form that are more than plain fields
   */
  static String of(IncidentFacts facts, Collection<String> uploads) {
    return facts.url().isEmpty() ? "" : new CurlCommand(facts).write(uploads);
  }

  private String write(Collection<String> uploads) {
    String url = facts.masker().mask(facts.url());
    add(
        "the URL",
        "curl -g "
            + (Pattern.compile("/\\.\\.?(/|\\?|$)").matcher(url).find() ? "--path-as-is " : "")
            + switch (method) {
              case "HEAD" -> "-I ";
              case "GET" -> form.isEmpty() ? "" : "-X GET ";
              default -> "-X " + ShellWord.of(method.getBytes(UTF_8)) + " ";
            },
        url.getBytes(UTF_8));
    if (arguments.isEmpty()) {
      return "# The URL is too long for a command.";
    }
    addHeaders();
    addForm();
    if (isMultipart() && !uploads.isEmpty()) {
      notes.add("Uploads are not kept: " + names(uploads) + ". Add each with -F name=@file");
    } else if (form.isEmpty() && hasBody()) {
      notes.add(
          "The body"
              + (length.matches("\\d{1,18}") ? " of " + length + " bytes" : "")
              + " is missing, as Mishap does not keep it. Add "
              + (isMultipart() ? "each part with -F name=@file" : "it with --data-binary @file"));
    }
    if (!leftOut.isEmpty()) {
      notes.add("Left out, as too long or not fit for a command: " + names(leftOut));
    }
    String command = String.join(" \\\n  ", arguments);
    if (command.contains(Masker.MASK)) {
      notes.add("Secrets are masked. Put yours in place of the asterisks.");
    }
    return notes.stream().map(note -> "# " + note + "\n").collect(joining()) + command;
  }

  private void addHeaders() {
    Map<String, String> headers = Guarded.ask(() -> DebugTables.headers(facts), Map.of());
    headers.forEach(
        (name, given) -> {
          if (isSetByCurl(name.toLowerCase(Locale.ROOT))) {
            return;
          }
          String value = mask(name, given);
          if (!HEADER_NAME.matcher(name).matches()
              || value.contains("\n")
              || value.contains("\r")) {
            leftOut.add(name);
            return;
          }
          // To curl, a colon with nothing after it means that the header is not to be sent.
          String line = facts.masker().mask(name) + (value.isBlank() ? ";" : ": " + value);
          // Servers make one character of each byte of a header.
          add(name, "-H ", line.getBytes(isLatin1(line) ? ISO_8859_1 : UTF_8));
        });
    for (String curlsOwn : List.of("Accept", "User-Agent")) {
      if (!headers.containsKey(curlsOwn)) {
        arguments.add("-H '" + curlsOwn + ":'");
      }
    }
    if (!header("Accept-Encoding").isBlank()) {
      arguments.add("--compressed");
    }
  }

  private boolean isSetByCurl(String name) {
    return switch (name) {
      case "host" -> true;
      case "content-length" -> !length.equals("0");
      // The server would wait for chunks that never come.
      case "transfer-encoding" -> form.isEmpty();
      // Curl chooses a boundary of its own.
      case "content-type" -> isMultipart() && hasBody();
      // Curl could not follow a switch to HTTP/2 that it did not ask for itself.
      case "connection", "upgrade", "http2-settings" -> header("Upgrade").equals("h2c");
      default -> name.startsWith(":");
    };
  }

  /** Neither option takes a value that starts with @ or &lt; for a file to read. */
  private void addForm() {
    Charset charset = formCharset();
    form.forEach(
        (given, values) -> {
          String name = facts.masker().mask(given);
          for (String each : values) {
            String value = mask(given, each);
            if (!isMultipart()) {
              add(given, "--data-raw ", encode(name, value, charset).getBytes(UTF_8));
            } else if (name.isEmpty() || name.contains("=")) {
              leftOut.add(given);
            } else {
              add(given, "--form-string ", (name + "=" + value).getBytes(charset));
            }
          }
        });
  }

  /**
   * Returns the charset in which the server has decoded the form. Unless the request names one,
   * Tomcat and Undertow take ISO-8859-1, and other servers UTF-8. The text shows which it was: by
   * being UTF-8 that was misread, or by having the body's length.
   */
  private Charset formCharset() {
    Matcher named = CHARSET.matcher(type);
    if (named.find()) {
      return Guarded.ask(() -> Charset.forName(named.group(1)), UTF_8);
    }
    String text = joined(UnaryOperator.identity());
    return isLatin1(text)
            && (ShellWord.isUtf8(text.getBytes(ISO_8859_1))
                || length.equals("" + joined(it -> URLEncoder.encode(it, ISO_8859_1)).length()))
        ? ISO_8859_1
        : UTF_8;
  }

  private String joined(UnaryOperator<String> encoder) {
    return form.entrySet().stream()
        .flatMap(
            field ->
                field.getValue().stream()
                    .map(value -> encoder.apply(field.getKey()) + "=" + encoder.apply(value)))
        .collect(joining("&"));
  }

  private static String encode(String name, String value, Charset charset) {
    return URLEncoder.encode(name, charset) + "=" + URLEncoder.encode(value, charset);
  }

  /** Adds an argument whole or not at all, since a part of a value would pass for the value. */
  private void add(String name, String option, byte[] bytes) {
    boolean fit = bytes.length <= room && new String(bytes, ISO_8859_1).indexOf(0) < 0;
    String argument = fit ? option + ShellWord.of(bytes) : "";
    int size = (" \\\n  " + argument).getBytes(UTF_8).length;
    if (fit && size <= room) {
      room -= size;
      arguments.add(argument);
    } else {
      leftOut.add(name);
    }
  }

  private String mask(String name, String value) {
    if (facts.masker().isSecret(name, value)) {
      return Masker.MASK;
    }
    // A longer value is not worth a search for secrets, as it is sure to be left out.
    return value.length() > MOST_BYTES ? value : facts.masker().mask(value);
  }

  /** An interactive zsh has no comments, so these hold nothing that a shell would act on. */
  private String names(Collection<String> names) {
    return names.stream()
            .limit(MOST_NAMES)
            .map(name -> Text.cut(facts.line(name).replaceAll("[^\\w. -]", "_"), 60))
            .collect(joining(", "))
        + (names.size() > MOST_NAMES ? " and " + (names.size() - MOST_NAMES) + " more" : "");
  }

  /** Over HTTP/2, a body needs neither a length nor chunks. */
  private boolean hasBody() {
    return length.isEmpty()
        ? !header("Transfer-Encoding").isEmpty()
            || (!type.isEmpty() && List.of("POST", "PUT", "PATCH").contains(method))
        : !length.equals("0");
  }

  private boolean isMultipart() {
    return type.startsWith("multipart/form-data");
  }

  private String header(String name) {
    return requireNonNullElse(facts.header(name), "");
  }

  private static boolean isLatin1(String text) {
    return text.chars().allMatch(unit -> unit <= 0xff);
  }
}
