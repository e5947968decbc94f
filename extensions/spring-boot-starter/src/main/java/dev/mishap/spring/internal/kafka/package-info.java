/** Reports the failures of Kafka listeners, and carries out what the rules decide. */
@NullMarked
package dev.mishap.spring.internal.kafka;

import org.jspecify.annotations.NullMarked;
