/** The port for WebFlux: describes a failed exchange, and writes its answer. */
@NullMarked
package dev.mishap.spring.internal.webflux;

import org.jspecify.annotations.NullMarked;
