package dev.mishap.internal.incident;

import dev.mishap.Format;

/** Mishap's own words in an answer. A message file can replace each under its key. */
public enum Sentence {
  SERVER_ERROR(
      Format.HTML,
      "page.server-error",
      "Something went wrong on our side. Please try again in a moment."),
  CLIENT_ERROR(Format.HTML, "page.client-error", "We could not complete this request."),
  QUOTE_REFERENCE(Format.HTML, "page.reference", "If you contact us, please quote this reference:"),
  CODE(Format.TEXT, "text.code", "Code:"),
  REFERENCE(Format.TEXT, "text.reference", "Reference:");

  private final Format format;
  private final String key;
  private final String english;

  Sentence(Format format, String key, String english) {
    this.format = format;
    this.key = key;
    this.english = english;
  }

  /** Returns the format of the answers that say it. */
  public Format format() {
    return format;
  }

  public String key() {
    return key;
  }

  /** Returns it in the reader's language if a message file has it, and else in English. */
  public String toReaderOf(IncidentState incident) {
    return incident.words().getOrDefault(key, english);
  }
}
