/** Tests the unhappy path with JUnit Jupiter. Start at {@link dev.mishap.junit.MishapExtension}. */
@NullMarked
package dev.mishap.junit;

import org.jspecify.annotations.NullMarked;
