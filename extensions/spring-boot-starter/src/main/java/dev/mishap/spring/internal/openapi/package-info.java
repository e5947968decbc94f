/** Adds each operation's errors to springdoc's document. Not API. */
@NullMarked
package dev.mishap.spring.internal.openapi;

import org.jspecify.annotations.NullMarked;
