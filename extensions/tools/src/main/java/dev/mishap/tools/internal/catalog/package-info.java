/** The {@code catalog} command, which lists an application's error codes. Not API. */
@NullMarked
package dev.mishap.tools.internal.catalog;

import org.jspecify.annotations.NullMarked;
