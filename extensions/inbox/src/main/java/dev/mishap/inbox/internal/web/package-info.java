/** The pages, and the JSON API that has the same data. */
@NullMarked
package dev.mishap.inbox.internal.web;

import org.jspecify.annotations.NullMarked;
