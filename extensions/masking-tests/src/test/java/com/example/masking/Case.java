package com.example.masking;

import java.util.Random;

/** A call that makes a library throw, and the kind of value that it is given. */
record Case(String name, Value value, Call call) {
  interface Call {
    void run(String value) throws Exception;
  }

  enum Value {
    /** 32 letters and digits. */
    TOKEN,
    /** By turns a word, a word with digits, and 14 random characters with signs among them. */
    PASSWORD,
    /** Six digits. */
    PIN,
    /** No secret: by turns a word, a reference such as ORD-48213, and a random id. */
    HARMLESS;

    private static final String DIGITS = "0123456789";
    private static final String ALNUM =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ" + DIGITS;

    String make(int turn, Random random) {
      return switch (this) {
        case TOKEN -> of(ALNUM, 32, random);
        case PIN -> of("123456789", 1, random) + of(DIGITS, 5, random);
        case PASSWORD ->
            switch (turn % 3) {
              case 0 -> word(random);
              case 1 -> word(random) + of(DIGITS, 3, random);
              default -> of(ALNUM, 6, random) + of("!$*_-", 2, random) + of(ALNUM, 6, random);
            };
        case HARMLESS ->
            switch (turn % 3) {
              case 0 -> word(random);
              case 1 -> "ORD-" + of(DIGITS, 5, random);
              default -> of("abcdef", 1, random) + of("abcdef" + DIGITS, 11, random);
            };
      };
    }

    private static String word(Random random) {
      StringBuilder word = new StringBuilder();
      for (int i = 0; i < 5; i++) {
        word.append(of("bdfgklmnprstvz", 1, random)).append(of("aeiou", 1, random));
      }
      return word.toString();
    }

    private static String of(String alphabet, int length, Random random) {
      StringBuilder text = new StringBuilder();
      for (int i = 0; i < length; i++) {
        text.append(alphabet.charAt(random.nextInt(alphabet.length())));
      }
      return text.toString();
    }
  }
}
