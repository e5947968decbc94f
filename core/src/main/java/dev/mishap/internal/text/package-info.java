/** Keeps untrusted text as text, and within bounds. */
@NullMarked
package dev.mishap.internal.text;

import org.jspecify.annotations.NullMarked;
