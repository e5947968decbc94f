/** The providers that need only the standard API, and so work on any implementation. */
@NullMarked
package dev.mishap.jaxrs.internal.standard;

import org.jspecify.annotations.NullMarked;
