package com.example.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Does one kind of work for 50 ms for each line of input, and prints its time. */
final class AgentWork {
  private static final long ROUND_NANOS = 50_000_000;

  private interface Work {
    long once() throws Exception;
  }

  record Money(long cents) {
    Money plus(Money other) {
      return new Money(Math.addExact(cents, other.cents));
    }

    Money times(int count) {
      return new Money(Math.multiplyExact(cents, count));
    }
  }

  record Line(String item, int count, Money price) {}

  record Order(int id, List<Line> lines, Map<String, String> notes) {}

  private final Map<String, Integer> discounts = new HashMap<>(Map.of("item 3", 10, "item 7", 25));
  private final Order order = order();
  private final List<String> rows =
      IntStream.range(0, 40).mapToObj(i -> "shop " + i % 7 + ";item " + i + ";" + i * 37).toList();
  private final int[] numbers = new Random(1).ints(500).toArray();
  private long sink;

  public static void main(String[] args) throws Exception {
    if (args.length == 0) {
      System.out.println("Hello");
      return;
    }
    AgentWork self = new AgentWork();
    // In a bare JVM the JDK's maps have seen one kind of key, and are quicker than in any
    // application.
    self.sink += self.json().once();
    Work work =
        switch (args[0]) {
          case "orders" -> () -> self.total(self.order).cents();
          case "report" -> () -> report(self.rows).length();
          case "sort" -> () -> sort(self.numbers.clone(), 0, self.numbers.length - 1);
          case "json" -> self.json();
          default -> () -> self.catches(self.order);
        };
    System.out.println(work.once());
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    boolean rare = args[0].equals("rare");
    for (int round = 0; requests.readLine() != null; round++) {
      // The rare exception's first rounds are a loop, so that the JIT has seen the same code.
      System.out.println(rare && round > 1 ? self.apart(work) : self.loop(work));
    }
    System.out.println(self.sink);
  }

  private double loop(Work work) throws Exception {
    long start = System.nanoTime();
    long count = 0;
    do {
      for (int i = 0; i < 100; i++, count++) {
        sink += work.once();
      }
    } while (System.nanoTime() - start < ROUND_NANOS);
    return (System.nanoTime() - start) / 1e3 / count;
  }

  private double apart(Work work) throws Exception {
    long nanos = 0;
    for (int i = 0; i < 10; i++) {
      Thread.sleep(20);
      long start = System.nanoTime();
      sink += work.once();
      nanos += System.nanoTime() - start;
    }
    return nanos / 1e4;
  }

  private static Order order() {
    List<Line> lines = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      lines.add(new Line("item " + i, 1 + i % 3, new Money(199 + 50L * i)));
    }
    return new Order(7, lines, Map.of("gift", "yes", "door", "back"));
  }

  private Money total(Order given) {
    Money sum = new Money(0);
    for (Line line : given.lines()) {
      Money gross = line.price().times(line.count());
      Money discount = discount(line, gross);
      Money net = gross.plus(discount);
      sum = sum.plus(net);
    }
    return sum;
  }

  private synchronized Money discount(Line line, Money gross) {
    int percent = discounts.getOrDefault(line.item(), 0);
    return new Money(-gross.cents() * percent / 100);
  }

  private static String report(List<String> rows) {
    Map<String, Long> totals = new TreeMap<>();
    for (String row : rows) {
      String[] fields = row.split(";", -1);
      String shop = fields[0].strip();
      long cents = Long.parseLong(fields[2]);
      totals.merge(shop, cents, Long::sum);
    }
    StringBuilder out = new StringBuilder();
    totals.forEach((shop, cents) -> out.append(shop).append(": ").append(cents).append('\n'));
    return out.toString();
  }

  private static long sort(int[] items, int low, int high) {
    if (low >= high) {
      return 1;
    }
    int pivot = items[high];
    int split = low;
    for (int i = low; i <= high; i++) {
      if (items[i] <= pivot) {
        swap(items, i, split++);
      }
    }
    return sort(items, low, split - 2) + sort(items, split, high);
  }

  private static void swap(int[] items, int a, int b) {
    int held = items[a];
    items[a] = items[b];
    items[b] = held;
  }

  private Work json() {
    ObjectMapper mapper = new ObjectMapper();
    return () -> mapper.readValue(mapper.writeValueAsBytes(order), Order.class).id();
  }

  private long catches(Order given) {
    try {
      return ships(given);
    } catch (NumberFormatException e) {
      return 1;
    }
  }

  private long ships(Order given) {
    Line first = given.lines().get(0);
    return parses(first.item());
  }

  private static long parses(String text) {
    return Integer.parseInt(text);
  }
}
