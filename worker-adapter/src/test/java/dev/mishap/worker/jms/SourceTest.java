package dev.mishap.worker.jms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mishap.worker.internal.Route;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourceTest {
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
    Source source = new Source(name, null);
    source.check(lists);
    assertThat(source.routes(lists).stream().map(Route::destination))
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
    assertThatThrownBy(() -> new Source(name, source -> destination).check(true))
        .hasMessageContaining("which this worker reads");
  }
}
