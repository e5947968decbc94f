/** The statements that write, read and remove what is kept. */
@NullMarked
package dev.mishap.inbox.internal.store;

import org.jspecify.annotations.NullMarked;
