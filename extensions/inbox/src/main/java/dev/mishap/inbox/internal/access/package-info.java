/** Decides who may see the pages, and which requests may change something. */
@NullMarked
package dev.mishap.inbox.internal.access;

import org.jspecify.annotations.NullMarked;
