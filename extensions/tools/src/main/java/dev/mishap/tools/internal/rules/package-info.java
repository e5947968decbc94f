/** Reads the rules that an application declares in its code and its settings. Not API. */
@NullMarked
package dev.mishap.tools.internal.rules;

import org.jspecify.annotations.NullMarked;
