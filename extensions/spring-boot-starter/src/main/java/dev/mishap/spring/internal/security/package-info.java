/** Answers Spring Security's refusals, on servlets and on WebFlux. */
@NullMarked
package dev.mishap.spring.internal.security;

import org.jspecify.annotations.NullMarked;
