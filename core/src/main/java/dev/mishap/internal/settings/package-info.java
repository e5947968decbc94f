/** Finds, checks and parses settings. */
@NullMarked
package dev.mishap.internal.settings;

import org.jspecify.annotations.NullMarked;
