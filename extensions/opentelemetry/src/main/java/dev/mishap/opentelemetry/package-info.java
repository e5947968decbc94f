/** Records incidents with OpenTelemetry. */
@NullMarked
package dev.mishap.opentelemetry;

import org.jspecify.annotations.NullMarked;
