package com.acme;

import dev.mishap.*;

/** Prints what the debug page says of frames that show no values. */
public class Bare {
  static RuntimeException made(int unseen) {
    return new IllegalStateException();
  }

  static void none() {
    throw made(1);
  }

  static void notYet() {
    none();
    int later = 1;
    System.out.println(later);
  }

  static void some() {
    int count = 2;
    notYet();
  }

  public static void main(String[] args) {
    try {
      some();
    } catch (IllegalStateException e) {
      String page = Show.MISHAP.handle(e, Channel.of(Channel.Kind.HTTP, "GET /", Format.HTML)).body();
      page.lines().reduce("", String::concat).replace("<div id=\"f", "\n").lines().skip(1).limit(4).forEach(panel ->
          System.out.println(panel.replaceFirst(".*?<b>(\\w+).*?class=\"(?:cut|label)\">([^<]*).*", "$1: $2")));
    }
  }
}
