/** Connects incidents to Micrometer, OpenTelemetry and Sentry, and masks what those record. */
@NullMarked
package dev.mishap.spring.internal.telemetry;

import org.jspecify.annotations.NullMarked;
