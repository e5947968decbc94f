package dev.mishap.internal.incident;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.Channel;
import dev.mishap.Format;
import dev.mishap.internal.mask.Masker;
import dev.mishap.internal.mask.OwnSecrets;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Asks a port's channel, and takes a throw or a null for no answer. Written out, because each
 * lambda costs a failing command about a millisecond to link.
 */
record SafeChannel(Channel given) {
  Channel.Kind kind() {
    try {
      return requireNonNull(given.kind());
    } catch (Throwable e) {
      return Channel.Kind.REPORT;
    }
  }

  String name() {
    try {
      return requireNonNull(given.name());
    } catch (Throwable e) {
      return "";
    }
  }

  @Nullable Format format() {
    try {
      return given.format();
    } catch (Throwable e) {
      return null;
    }
  }

  int answeredStatus() {
    try {
      return given.answeredStatus();
    } catch (Throwable e) {
      return 0;
    }
  }

  boolean debug() {
    try {
      return given.debug();
    } catch (Throwable e) {
      return false;
    }
  }

  boolean dryRun() {
    try {
      return given.dryRun();
    } catch (Throwable e) {
      return false;
    }
  }

  @Nullable String header(String name) {
    try {
      return given.header(name);
    } catch (Throwable e) {
      return null;
    }
  }

  Map<String, String> details() {
    try {
      return new LinkedHashMap<>(given.details());
    } catch (Throwable e) {
      return Map.of();
    }
  }

  @Nullable Duration outage() {
    try {
      return given.outage();
    } catch (Throwable e) {
      return null;
    }
  }

  Map<String, String> letterHeaders() {
    try {
      return Map.copyOf(given.letterHeaders());
    } catch (Throwable e) {
      return Map.of();
    }
  }

  /** Adds the values of secret headers and form fields. */
  void addSecrets(OwnSecrets secrets, Masker masker) {
    try {
      for (String name : given.headerNames()) {
        if (masker.isSecret(name)) {
          secrets.addHeader(name, requireNonNullElse(header(name), ""));
        }
      }
      for (Map.Entry<String, List<String>> field : given.form().entrySet()) {
        secrets.addField(field.getKey(), field.getValue());
      }
    } catch (Throwable e) {
      // Masking by key and by shape still applies.
    }
  }
}
