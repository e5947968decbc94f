/** What RFC 9110 says of statuses, headers and negotiation. */
@NullMarked
package dev.mishap.internal.http;

import org.jspecify.annotations.NullMarked;
