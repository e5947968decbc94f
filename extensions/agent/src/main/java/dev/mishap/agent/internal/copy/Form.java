package dev.mishap.agent.internal.copy;

/** How a copied value is to be shown. Core knows these by their names. */
enum Form {
  /** Has a text, to be quoted, and its whole length. */
  TEXT,
  NUMBER,
  BOOLEAN,
  NULL,
  /** Has a text that stands for it, as a date has. */
  VALUE,
  /** Has a word for why it was not read, or an empty text. */
  UNREAD,
  /** Has fields. */
  OBJECT,
  /** Has items. */
  LIST,
  /** Has members that are named by their keys. */
  MAP
}
