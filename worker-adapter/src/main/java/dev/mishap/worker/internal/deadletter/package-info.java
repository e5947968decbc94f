/**
 * What the dead letters of all brokers share: their headers, their destination, and replay. Not
 * API.
 */
@NullMarked
package dev.mishap.worker.internal.deadletter;

import org.jspecify.annotations.NullMarked;
