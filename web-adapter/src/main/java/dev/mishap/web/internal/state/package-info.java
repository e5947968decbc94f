/** How far a request has come: its threads, its upload, its body and its async cycle. */
@NullMarked
package dev.mishap.web.internal.state;

import org.jspecify.annotations.NullMarked;
