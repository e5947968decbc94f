/** An appender for Logback, which core does not otherwise need. */
@NullMarked
package dev.mishap.logback;

import org.jspecify.annotations.NullMarked;
