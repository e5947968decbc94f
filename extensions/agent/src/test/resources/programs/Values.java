package com.acme;

import dev.mishap.inspect.*;
import java.io.File;
import java.lang.reflect.Proxy;
import java.math.*;
import java.net.*;
import java.nio.file.*;
import java.time.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;

public class Values {
  static int calls;

  static <T> T called(T result) {
    calls++;
    return result;
  }

  record Line(String item, BigDecimal price) {}

  record Order(int id, List<Line> lines) {}

  enum State {
    PAID {
      public String toString() { return called("paid"); }
    }
  }

  static class Loud implements Comparable<Loud> {
    int id = 1;
    Loud self;
    public int getId() { return called(id); }
    public String toString() { return called("loud"); }
    public int hashCode() { return called(1); }
    public boolean equals(Object other) { return called(false); }
    public int compareTo(Loud other) { return called(0); }
  }

  static class Lazy extends AbstractList<String> {
    boolean loaded;
    public String get(int index) { return called("x"); }
    public int size() { return called(1); }
  }

  static class LoudList extends ArrayList<String> {
    public Iterator<String> iterator() { return called(super.iterator()); }
    public int size() { return called(super.size()); }
  }

  static class LoudMap extends LinkedHashMap<String, Integer> {
    public Set<Map.Entry<String, Integer>> entrySet() { return called(super.entrySet()); }
    public int size() { return called(super.size()); }
  }

  static class LoudFailure extends RuntimeException {
    public int hashCode() { return called(1); }
    public boolean equals(Object other) { return called(false); }
    public String getMessage() { return called("loud"); }
    public synchronized Throwable getCause() { return called(null); }
    public StackTraceElement[] getStackTrace() { return called(super.getStackTrace()); }
  }

  static class Missing extends NoSuchFileException {
    int id = 7;
    Missing() { super("a"); }
    public String getFile() { return called("loud"); }
    public String getMessage() { return called("No order " + id); }
  }

  static NullPointerException lengthOf(int[] none) {
    try {
      throw new AssertionError(none.length);
    } catch (NullPointerException e) {
      return e;
    }
  }

  static class Line$HibernateProxy$x extends Loud {}

  static void holds(Object value) {
    throw new LoudFailure();
  }

  static Variable recorded(Object value) {
    calls = 0;
    try {
      holds(value);
      throw new AssertionError();
    } catch (LoudFailure e) {
      System.out.print(calls == 0 ? "" : "CALLED ");
      return Show.failure(e).frames().get(0).variables().get(0);
    }
  }

  static void show(String name, Object... values) {
    System.out.println("== " + name);
    for (Object value : values) {
      Variable variable = recorded(value);
      System.out.println(variable.type() + " " + variable.value());
    }
  }

  static int count(Variable variable) {
    return 1 + variable.members().stream().mapToInt(Values::count).sum();
  }

  public static void main(String[] args) throws Exception {
    show("values", "tea", new BigDecimal("1.50"), State.PAID, LocalDate.of(2026, 1, 2),
        Duration.ofSeconds(90), new UUID(1, 2), Path.of("a"), new File("b"), URI.create("x:y"),
        new Date(0), String.class, new StringBuilder("sb"), new char[] {'a'}, new byte[] {0, -1},
        "raw".getBytes(), new AtomicLong(3), Optional.of(1), Optional.empty(),
        new AtomicReference<>("in"), Map.entry("k", 1), new Socket(), BigInteger.TWO.pow(100_000));
    List<Integer> two = List.of(1, 2);
    ArrayBlockingQueue<Integer> ring = new ArrayBlockingQueue<>(2, false, List.of(0, 1));
    ring.poll();
    ring.add(2);
    show("sequences", new int[] {1, 2}, two, new ArrayList<>(two), new LinkedList<>(two),
        new ArrayDeque<>(two), new HashSet<>(two), new LinkedHashSet<>(two), new TreeSet<>(two),
        new Vector<>(two), new PriorityQueue<>(two), Arrays.asList(1, 2), ring,
        new ArrayList<>(List.of(0, 1, 2)).subList(1, 3), new CopyOnWriteArrayList<>(two),
        new CopyOnWriteArraySet<>(two), new ConcurrentLinkedQueue<>(two),
        new ConcurrentLinkedDeque<>(two), new LinkedBlockingQueue<>(two),
        new LinkedBlockingDeque<>(two), new PriorityBlockingQueue<>(two),
        new ConcurrentSkipListSet<>(two), two.stream().toList(),
        Collections.unmodifiableList(Collections.synchronizedList(new ArrayList<>(two))),
        new HashMap<>(Map.of(1, 1, 2, 2)).keySet(), new HashMap<>(Map.of(1, 1, 2, 2)).values(),
        new ConcurrentHashMap<>(Map.of(1, 1, 2, 2)).keySet());
    Map<String, Integer> one = Map.of("a", 1);
    Properties properties = new Properties();
    properties.put("a", 1);
    show("maps", one, new HashMap<>(one), new LinkedHashMap<>(one), new TreeMap<>(one),
        new Hashtable<>(one), new IdentityHashMap<>(one), new ConcurrentHashMap<>(one),
        new ConcurrentSkipListMap<>(one), Collections.unmodifiableMap(new HashMap<>(one)),
        Collections.singletonMap("a", 1), properties);
    Loud loud = new Loud();
    loud.self = loud;
    LoudList list = new LoudList();
    list.add("a");
    LoudMap map = new LoudMap();
    map.put("a", 1);
    Comparator<Integer> loudOrder = (a, b) -> called(a - b);
    TreeSet<Integer> sorted = new TreeSet<>(loudOrder);
    sorted.addAll(two);
    List<Object> ouroboros = new ArrayList<>();
    ouroboros.add(ouroboros);
    show("objects", new Order(7, List.of(new Line("tea", BigDecimal.ONE))), loud, new Lazy(),
        Collections.unmodifiableList(new Lazy()), list, map, Map.of(new Loud(), 1), sorted,
        sorted.headSet(2), ouroboros, loudOrder, new Line$HibernateProxy$x(), new LoudFailure(),
        new BigDecimal(1) { public String toString() { return called(""); } },
        Proxy.newProxyInstance(Values.class.getClassLoader(), new Class<?>[] {List.class},
            (proxy, method, arguments) -> called(null)));
    show("throwables", new NoSuchFileException("order.txt"), new FileSystemException("a", "b", "Busy"),
        new InvalidPathException("a:b", "Bad", 1),
        new java.util.regex.PatternSyntaxException("Unclosed", "(a", 2),
        new java.nio.charset.MalformedInputException(3), new java.sql.SQLException("Taken", "23505"),
        new java.lang.reflect.InvocationTargetException(new LoudFailure()),
        new Exception(null, new Error("deep")), new Missing(), lengthOf(null));

    Object[] locked = {new StringBuffer("sb"), new Vector<>(two), new Hashtable<>(one),
        Collections.synchronizedList(new ArrayList<>(two))};
    CountDownLatch held = new CountDownLatch(locked.length);
    for (Object lock : locked) {
      Thread holder = new Thread(() -> {
        synchronized (lock) {
          held.countDown();
          new Semaphore(0).acquireUninterruptibly();
        }
      });
      holder.setDaemon(true);
      holder.start();
    }
    held.await();
    show("locked", locked);

    System.out.println("== sizes");
    Object deep = null;
    for (int i = 0; i < 100_000; i++) {
      deep = new Object[] {deep};
    }
    System.out.println(count(recorded(deep)));
    System.out.println(count(recorded(new long[10_000_000])));
    System.out.println(count(recorded(Collections.nCopies(1000, Collections.nCopies(1000, 1)))));
    System.out.println(recorded("word ".repeat(1_000_000)).value().replaceAll("(word )+\\w*", ""));
    System.out.println("== opened");
    System.out.println(String.class.getDeclaredField("value").trySetAccessible());
    System.out.println(ArrayList.class.getDeclaredField("size").trySetAccessible());
  }
}
