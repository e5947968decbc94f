/**
 * Reads another service's problem document into an exception. Start at {@link
 * dev.mishap.client.ProblemReader}.
 */
@NullMarked
package dev.mishap.client;

import org.jspecify.annotations.NullMarked;
