package dev.mishap.internal.render;

import java.util.List;

/** A format that a caller can ask for in {@code Accept}. */
interface Offer {
  /** Returns the type and subtype, in lower case and without parameters. */
  String mediaType();

  /** Returns other types that a caller may mean by it. */
  List<String> aliases();
}
