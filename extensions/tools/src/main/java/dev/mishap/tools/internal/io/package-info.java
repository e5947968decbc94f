/** Reads and writes the user's files and terminal, and says why a command fails. Not API. */
@NullMarked
package dev.mishap.tools.internal.io;

import org.jspecify.annotations.NullMarked;
