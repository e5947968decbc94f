/** Follows Jersey's requests through its public events, mappers and response writer. */
@NullMarked
package dev.mishap.jaxrs.internal.jersey;

import org.jspecify.annotations.NullMarked;
