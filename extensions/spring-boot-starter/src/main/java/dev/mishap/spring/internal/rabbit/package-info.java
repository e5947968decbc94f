/** Reports the failures of RabbitMQ listeners, and carries out what the rules decide. */
@NullMarked
package dev.mishap.spring.internal.rabbit;

import org.jspecify.annotations.NullMarked;
