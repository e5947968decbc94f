/** Reads untrusted throwables into snapshots. */
@NullMarked
package dev.mishap.internal.snapshot;

import org.jspecify.annotations.NullMarked;
