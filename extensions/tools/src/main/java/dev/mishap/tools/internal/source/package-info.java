/** Parses an application's sources with the JDK's compiler, and navigates the result. Not API. */
@NullMarked
package dev.mishap.tools.internal.source;

import org.jspecify.annotations.NullMarked;
