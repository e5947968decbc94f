/** Joins the agent's parts, in a class loader of their own. */
@NullMarked
package dev.mishap.agent.internal;

import org.jspecify.annotations.NullMarked;
