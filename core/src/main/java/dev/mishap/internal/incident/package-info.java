/** An incident's state, and the tables of the fields and ports that it is made of. */
@NullMarked
package dev.mishap.internal.incident;

import org.jspecify.annotations.NullMarked;
