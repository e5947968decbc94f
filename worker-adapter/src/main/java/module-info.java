/** Mishap's queue workers. An application requires the client of the broker that it uses. */
module dev.mishap.worker {
  requires transitive dev.mishap;
  requires static jakarta.messaging;
  requires static kafka.clients;
  requires static com.rabbitmq.client;

  exports dev.mishap.worker;
  exports dev.mishap.worker.jms;
  exports dev.mishap.worker.kafka;
  exports dev.mishap.worker.rabbit;
}
