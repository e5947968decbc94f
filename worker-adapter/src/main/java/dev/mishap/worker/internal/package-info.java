/** What the brokers' bindings share. Not API. */
@NullMarked
package dev.mishap.worker.internal;

import org.jspecify.annotations.NullMarked;
