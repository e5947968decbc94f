/** Tells the operator: the log entry, storms, reporter queues and crash files. */
@NullMarked
package dev.mishap.internal.report;

import org.jspecify.annotations.NullMarked;
