/** Finds secrets by key and by shape, and replaces them. */
@NullMarked
package dev.mishap.internal.mask;

import org.jspecify.annotations.NullMarked;
