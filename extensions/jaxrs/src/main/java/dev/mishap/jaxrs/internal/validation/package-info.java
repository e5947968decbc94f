/** Turns Bean Validation's violations into field errors, under the names that the client sent. */
@NullMarked
package dev.mishap.jaxrs.internal.validation;

import org.jspecify.annotations.NullMarked;
