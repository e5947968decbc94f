/**
 * What the ports share, and what you need to write another. A port describes a request as an {@link
 * dev.mishap.port.HttpChannel}, which takes the failure to Mishap, and sends the outcome with its
 * {@link dev.mishap.port.AnswerHeaders}.
 */
@NullMarked
package dev.mishap.port;

import org.jspecify.annotations.NullMarked;
