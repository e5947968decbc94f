/**
 * Tells the caller: the table of formats, negotiation, problem documents, pages and the console.
 */
@NullMarked
package dev.mishap.internal.render;

import org.jspecify.annotations.NullMarked;
