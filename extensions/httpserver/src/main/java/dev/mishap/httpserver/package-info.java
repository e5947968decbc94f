/** The port for the JDK's {@code HttpServer}. */
@NullMarked
package dev.mishap.httpserver;

import org.jspecify.annotations.NullMarked;
