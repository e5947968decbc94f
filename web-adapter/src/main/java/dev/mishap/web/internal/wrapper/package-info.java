/** The request, response, streams and async context that the application is given. */
@NullMarked
package dev.mishap.web.internal.wrapper;

import org.jspecify.annotations.NullMarked;
