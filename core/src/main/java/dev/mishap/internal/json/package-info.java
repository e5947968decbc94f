/** Knows the names that a JSON mapper gives to properties, and what its failures to read mean. */
@NullMarked
package dev.mishap.internal.json;

import org.jspecify.annotations.NullMarked;
