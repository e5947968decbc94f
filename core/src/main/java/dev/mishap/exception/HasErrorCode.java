package dev.mishap.exception;

import org.jspecify.annotations.Nullable;

/** An exception with a stable, public error code. */
public interface HasErrorCode {
  /** Returns letters, digits, dots, dashes and underscores: {@code DOMAIN.CATEGORY.SPECIFIC}. */
  @Nullable String errorCode();
}
