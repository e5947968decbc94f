package dev.mishap.tools;

/** What the catalog tells of an error. */
enum Fact {
  CODE,
  STATUS,
  EXIT_CODE,
  RETRY,
  TITLE,
  MESSAGE
}
