/**
 * Exceptions to throw or extend, and small interfaces that give any exception the same say.
 *
 * <p>A pushed handler or a rule overrides what an exception says of itself. A method of these
 * interfaces that throws, or returns a value out of range, is ignored and noted in the log.
 */
@NullMarked
package dev.mishap.exception;

import org.jspecify.annotations.NullMarked;
