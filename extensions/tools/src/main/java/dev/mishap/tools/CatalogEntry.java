package dev.mishap.tools;

import java.util.List;
import java.util.Map;

/** One error code. A value that differs from place to place is unknown. */
record CatalogEntry(
    String code,
    Value status,
    Value exitCode,
    Value retry,
    List<String> types,
    Map<String, Translations.Wording> wordings) {}
