/** Writes plain data as JSON, XML and HTML. */
@NullMarked
package dev.mishap.internal.render;

import org.jspecify.annotations.NullMarked;
