/** Brings the pipeline to Spring's Kafka, RabbitMQ and JMS listeners. */
@NullMarked
package dev.mishap.spring.listener;

import org.jspecify.annotations.NullMarked;
