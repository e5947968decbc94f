package com.acme;

/** Prints how deep two methods recurse: one with one variable, and one with five. */
public class Depth {
  static int depth;

  record Node(String name) {}

  static int small(int left) {
    depth++;
    return left == 0 ? 0 : small(left - 1) + 1;
  }

  static int large(Node node, int left, String prefix) {
    depth++;
    String name = node.name();
    int length = name.length() + prefix.length();
    return left == 0 ? length : large(node, left - 1, name) + length;
  }

  static void call(boolean large, int left) {
    int unused = large ? large(new Node("x"), left, "") : small(left);
  }

  public static void main(String[] args) {
    for (boolean large : new boolean[] {false, true}) {
      // With -Xbatch, this has the method compiled before it is measured.
      for (int i = 0; i < 20_000; i++) {
        call(large, 20);
      }
      depth = 0;
      try {
        call(large, -1);
      } catch (StackOverflowError e) {
        System.out.println(depth);
      }
    }
  }
}
