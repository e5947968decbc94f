package dev.mishap.worker.internal.jms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mishap.worker.internal.deadletter.DeadLetterRoute;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JmsSourceTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          orders                          | true  | orders-dlt
          orders?consumer.exclusive=true  | true  | orders-dlt
          shop::orders?max-consumers=1    | false | orders-dlt
          a, queue://b?consumer.priority=1 | true  | a-dlt b-dlt
          a,b                             | false | a,b-dlt
          order#7                         | false | order#7-dlt
          queue:///ORDERS?targetClient=1  | false | queue:///ORDERS-dlt
          """)
  void defaultDestinationComesFromTheRealQueue(String name, boolean lists, String destinations) {
    JmsSource source = new JmsSource(name, null);
    source.check(lists);
    assertThat(source.routes(lists).stream().map(DeadLetterRoute::destination))
        .containsExactly(destinations.split(" ", -1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          orders         | orders?consumer.priority=1
          orders         | dead,orders
          orders         | queue://orders
          orders         | orders::dead
          shop::orders   | shop
          shop::orders   | other::orders
          shop.*::orders | shop.dead
          orders.>       | orders.eu.dead
          orders.#       | orders
          *.eu           | dead.eu
          a,b            | b
          """)
  void destinationThatLeadsBackIsRefused(String name, String destination) {
    assertThatThrownBy(() -> new JmsSource(name, source -> destination).check(true))
        .hasMessageContaining("which this worker reads");
  }
}
