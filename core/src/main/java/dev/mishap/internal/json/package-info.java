/** The names that the application's JSON mapper gives to properties. */
@NullMarked
package dev.mishap.internal.json;

import org.jspecify.annotations.NullMarked;
