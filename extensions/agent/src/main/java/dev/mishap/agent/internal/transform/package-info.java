/** Chooses the application's classes, and adds the handlers that record their variables. */
@NullMarked
package dev.mishap.agent.internal.transform;

import org.jspecify.annotations.NullMarked;
