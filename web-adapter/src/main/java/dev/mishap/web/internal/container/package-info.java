/** What the filter needs of a container, and how it makes do with the Servlet API alone. */
@NullMarked
package dev.mishap.web.internal.container;

import org.jspecify.annotations.NullMarked;
