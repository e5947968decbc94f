/** The runnable jar that serves the pages of any inbox database. It is no API. */
@NullMarked
package dev.mishap.inboxserver;

import org.jspecify.annotations.NullMarked;
