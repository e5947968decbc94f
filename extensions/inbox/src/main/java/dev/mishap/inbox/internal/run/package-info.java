/** The link to Mishap, the settings, and the loop that writes and prunes. */
@NullMarked
package dev.mishap.inbox.internal.run;

import org.jspecify.annotations.NullMarked;
