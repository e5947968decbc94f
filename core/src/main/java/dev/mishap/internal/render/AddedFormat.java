package dev.mishap.internal.render;

import dev.mishap.FormatWriter;
import dev.mishap.internal.incident.ChosenFormat;
import dev.mishap.internal.text.Text;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A format that the builder was given. */
public record AddedFormat(String mediaType, ChosenFormat.Writer writer) implements Offer {
  private static final String TOKEN = "[\\w!#$&^.+-]+";
  private static final Pattern CONTENT_TYPE =
      Pattern.compile(
          "(" + TOKEN + "/" + TOKEN + ")((?: *; *" + TOKEN + "=(?:" + TOKEN + "|\"[ !#-~]*\"))*)");
  private static final Pattern CHARSET = Pattern.compile("(?i) *; *charset=\"?([^\"; ]*)\"?");
  private static final int LONGEST = 255;

  /**
   * Checks the content type.
   *
   * @throws IllegalArgumentException if an answer in UTF-8 cannot have it
   */
  public static AddedFormat of(String contentType, FormatWriter writer) {
    Matcher parts = CONTENT_TYPE.matcher(contentType.strip());
    if (contentType.length() > LONGEST) {
      throw refuse(contentType, "expected at most " + LONGEST + " characters");
    }
    if (!parts.matches()) {
      throw refuse(contentType, "expected one media type without a wildcard, such as text/csv");
    }
    String type = parts.group(1).toLowerCase(Locale.ROOT);
    Matcher charset = CHARSET.matcher(parts.group(2));
    boolean named = false;
    while (charset.find()) {
      named = true;
      if (!charset.group(1).equalsIgnoreCase("utf-8")) {
        throw refuse(contentType, "answers are sent as UTF-8, so leave the charset out");
      }
    }
    String sent = type + charset.replaceAll("") + (named ? ";charset=utf-8" : "");
    return new AddedFormat(type, new ChosenFormat.Writer(sent, writer));
  }

  @Override
  public List<String> aliases() {
    return List.of();
  }

  private static IllegalArgumentException refuse(String contentType, String why) {
    return new IllegalArgumentException(
        "A format cannot be \"" + Text.cut(Text.line(contentType), 100) + "\": " + why);
  }
}
