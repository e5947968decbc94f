/** Answers the failures of a Jakarta REST application. Register a {@link MishapFeature}. */
@NullMarked
package dev.mishap.jaxrs;

import org.jspecify.annotations.NullMarked;
