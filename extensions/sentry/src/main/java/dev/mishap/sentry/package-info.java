/** Reports incidents to Sentry. */
@NullMarked
package dev.mishap.sentry;

import org.jspecify.annotations.NullMarked;
