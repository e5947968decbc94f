/** Where the filter is mapped, and how it runs each dispatch of a request. */
@NullMarked
package dev.mishap.web.internal.dispatch;

import org.jspecify.annotations.NullMarked;
