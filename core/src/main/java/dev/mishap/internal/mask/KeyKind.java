package dev.mishap.internal.mask;

/** What a name says of the value that it labels, and so how much the value itself must show. */
public enum KeyKind {
  NONE,
  /** Any text at all may be one. */
  PASSWORD,
  /** As a password, but people also give secrets names. */
  SECRET,
  /** Is generated, as a rule. The word also has other meanings. */
  TOKEN,
  /** A few digits. */
  NUMBER,
  /** Only mentions a secret, so the value must look like one. */
  MENTION,
  /** Some sort of key, so the value must look random. */
  KEY,
  /** A scheme, and then the credentials. */
  AUTHORIZATION,
  /** A list of names and values. */
  COOKIE;

  /** Whether the name says outright that its value is a secret. */
  boolean isCertain() {
    return this != NONE && this != MENTION && this != KEY;
  }

  public boolean isChosenByPeople() {
    return this == PASSWORD || this == SECRET;
  }
}
