/** Puts Mishap's servlet filter around Spring MVC, and tells it what Spring's resolvers do. */
@NullMarked
package dev.mishap.spring.internal.mvc;

import org.jspecify.annotations.NullMarked;
