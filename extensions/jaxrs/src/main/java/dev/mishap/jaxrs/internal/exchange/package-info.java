/** Takes a request's failures to Mishap and makes responses of them, on any implementation. */
@NullMarked
package dev.mishap.jaxrs.internal.exchange;

import org.jspecify.annotations.NullMarked;
