/** Fixtures that the tests of every module share. */
@NullMarked
package dev.mishap.testing;

import org.jspecify.annotations.NullMarked;
