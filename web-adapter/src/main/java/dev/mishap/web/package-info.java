/** The servlet port. Start at {@link dev.mishap.web.MishapFilter}. */
@NullMarked
package dev.mishap.web;

import org.jspecify.annotations.NullMarked;
