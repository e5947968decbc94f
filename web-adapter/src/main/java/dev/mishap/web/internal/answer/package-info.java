/** What is done about a failure: the incident, and then an answer or an aborted transfer. */
@NullMarked
package dev.mishap.web.internal.answer;

import org.jspecify.annotations.NullMarked;
