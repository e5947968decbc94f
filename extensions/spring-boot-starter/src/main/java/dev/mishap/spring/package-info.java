/** Sets Mishap up in a Spring Boot application. Adding the dependency is enough. */
@NullMarked
package dev.mishap.spring;

import org.jspecify.annotations.NullMarked;
