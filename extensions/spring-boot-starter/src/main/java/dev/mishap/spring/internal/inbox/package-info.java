/** Serves the inbox's pages on WebFlux, and tells them of Spring Security's user. */
@NullMarked
package dev.mishap.spring.internal.inbox;

import org.jspecify.annotations.NullMarked;
