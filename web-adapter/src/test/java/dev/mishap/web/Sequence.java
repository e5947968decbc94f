package dev.mishap.web;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/**
 * A request, and the calls that the application makes while it serves it.
 *
 * @param shape picks the method, the body, and whether an earlier filter wraps the response
 */
record Sequence(int shape, List<Step> steps) {
  record Step(Call call, int number) {
    @Override
    public String toString() {
      return call + ":" + number;
    }
  }

  private static final List<Call> WEIGHTED =
      Arrays.stream(Call.values())
          .flatMap(call -> Collections.nCopies(call.weight, call).stream())
          .toList();

  static Sequence generate(long seed, boolean servlet61) {
    SplittableRandom random = new SplittableRandom(seed);
    boolean writer = random.nextBoolean();
    List<Step> steps = new ArrayList<>();
    for (int length = random.nextInt(2, 20); steps.size() < length; ) {
      Call call = WEIGHTED.get(random.nextInt(WEIGHTED.size()));
      // Mixing the stream and the writer only throws, so most sequences keep to one.
      boolean mixes = writer ? call.usesStream() : call.usesWriter();
      if ((servlet61 || !call.isNewIn61()) && (!mixes || random.nextInt(8) == 0)) {
        steps.add(new Step(call, random.nextInt(1000)));
      }
    }
    return new Sequence(random.nextInt(1000), steps);
  }

  /** Reads what {@link #toString} wrote. */
  static Sequence parse(String text) {
    String[] words = text.split(",", -1);
    return new Sequence(
        Integer.parseInt(words[0]),
        Arrays.stream(words)
            .skip(1)
            .map(word -> word.split(":", -1))
            .map(parts -> new Step(Call.valueOf(parts[0]), Integer.parseInt(parts[1])))
            .toList());
  }

  /** Returns the request. Its body is short of a socket's buffer, so it is all there at once. */
  String request(String path) {
    String body = "a=1&line=one\nline two\n" + Call.pick(shape / 5, "", "more text\n".repeat(1200));
    String start = " " + path + " HTTP/1.1\r\nHost: localhost\r\n";
    String sized = "Content-Length: " + body.length() + "\r\n\r\n" + body;
    return switch (shape % 5) {
      case 0 -> "GET" + start + "\r\n";
      case 1 -> Call.pick(shape / 10, "HEAD", "GET") + start + "\r\n";
      case 2 -> "POST" + start + sized;
      case 3 -> "POST" + start + "Content-Type: application/x-www-form-urlencoded\r\n" + sized;
      default ->
          "POST%sTransfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n"
              .formatted(start, body.length(), body);
    };
  }

  boolean wrappedEarlier() {
    return shape >= 900;
  }

  /** Returns a sequence that still fails, and from which no one step can be taken. */
  Sequence shrink(Predicate<Sequence> fails) {
    List<Sequence> simpler = new ArrayList<>();
    for (int i = 0; i < steps.size(); i++) {
      List<Step> fewer = new ArrayList<>(steps);
      fewer.remove(i);
      simpler.add(new Sequence(shape, fewer));
    }
    if (shape != 0) {
      simpler.add(new Sequence(0, steps));
    }
    for (int i = 0; i < steps.size(); i++) {
      List<Step> plainer = new ArrayList<>(steps);
      if (plainer.set(i, new Step(steps.get(i).call(), 0)).number() != 0) {
        simpler.add(new Sequence(shape, plainer));
      }
    }
    return simpler.stream().filter(fails).findFirst().map(next -> next.shrink(fails)).orElse(this);
  }

  @Override
  public String toString() {
    return shape + steps.stream().map(step -> "," + step).collect(joining());
  }
}
