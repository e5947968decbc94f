/** Connections, transactions, the schema, and what differs between databases. */
@NullMarked
package dev.mishap.inbox.internal.sql;

import org.jspecify.annotations.NullMarked;
