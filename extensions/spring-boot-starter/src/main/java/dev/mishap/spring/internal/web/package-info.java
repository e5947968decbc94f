/** What Spring MVC and WebFlux share: Spring's exceptions, validation and Boot's error handling. */
@NullMarked
package dev.mishap.spring.internal.web;

import org.jspecify.annotations.NullMarked;
