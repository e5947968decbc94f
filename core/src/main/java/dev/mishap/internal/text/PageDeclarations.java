package dev.mishap.internal.text;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads what an HTML template says about its own charset and language. */
public final class PageDeclarations {
  private static final Pattern COMMENT = Pattern.compile("(?s)<!--.*?-->|\\{\\{!.*?}}");
  private static final Pattern CHARSET =
      Pattern.compile(
          "(?i)(<meta\\s(?![^>]*\\b(?:name|property)\\s*=)[^>]*?(?<![\\w-])charset\\s*=\\s*[\"']?\\s*"
              + "|<\\?xml\\s[^>]*?encoding\\s*=\\s*[\"'])(\\w[\\w.:-]*)");
  private static final Pattern LANGUAGE =
      Pattern.compile("(?i)<html\\s[^>]*?\\blang\\s*=\\s*[\"']?([a-z][\\w-]*)");
  private static final Pattern PARTIAL = Pattern.compile("\\{\\{[<>]\\s*([^{}\\s]+)\\s*}}");

  private final String markup;

  /** Takes a template in any reading that keeps ASCII. */
  public PageDeclarations(String template) {
    markup = COMMENT.matcher(template).replaceAll("");
  }

  /** Makes each declaration name UTF-8, in which pages are sent. */
  public static String declareUtf8(String template) {
    return CHARSET
        .matcher(template)
        .replaceAll(found -> found.group(2).equalsIgnoreCase("utf-8") ? "$0" : "$1utf-8");
  }

  /** Returns the name of the declared charset, or null. */
  public @Nullable String charset() {
    Matcher found = CHARSET.matcher(markup);
    return found.find() ? found.group(2) : null;
  }

  public @Nullable String language() {
    Matcher found = LANGUAGE.matcher(markup);
    return found.find() ? found.group(1) : null;
  }

  public List<String> partials() {
    List<String> names = new ArrayList<>();
    for (Matcher found = PARTIAL.matcher(markup); found.find(); ) {
      names.add(found.group(1));
    }
    return names;
  }

  /**
   * Returns the charset that a browser takes a name for, which is often Windows' larger one.
   * Returns null for an unknown name, and for those that editors write by default, which tell
   * nothing.
   */
  public static @Nullable Charset legacyCharset(String label) {
    String name =
        switch (Text.fold(label)) {
          case "shiftjis", "sjis", "xsjis", "mskanji", "cp932" -> "windows-31j";
          case "gb2312", "gbk", "xgbk", "cp936" -> "GB18030";
          case "euckr", "ksc56011987", "windows949", "cp949" -> "x-windows-949";
          case "big5", "cp950" -> "x-windows-950";
          case "iso88599", "latin5" -> "windows-1254";
          case "tis620", "iso885911", "cp874" -> "x-windows-874";
          case "iso88598i" -> "ISO-8859-8";
          case "win1251", "xcp1251" -> "windows-1251";
          case "macintosh" -> "x-MacRoman";
          default -> label;
        };
    if (name.startsWith("_") || !Charset.isSupported(name)) {
      return null;
    }
    Charset charset = Charset.forName(name);
    String known = charset.name().toLowerCase(Locale.ROOT);
    return known.contains("utf-")
            || List.of("us-ascii", "iso-8859-1", "windows-1252").contains(known)
        ? null
        : charset;
  }
}
