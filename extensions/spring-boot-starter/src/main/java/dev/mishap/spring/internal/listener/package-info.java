/** What the listener containers of Kafka, RabbitMQ and JMS share. */
@NullMarked
package dev.mishap.spring.internal.listener;

import org.jspecify.annotations.NullMarked;
