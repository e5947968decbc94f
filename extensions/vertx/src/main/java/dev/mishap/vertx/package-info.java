/** The port for Vert.x Web. */
@NullMarked
package dev.mishap.vertx;

import org.jspecify.annotations.NullMarked;
