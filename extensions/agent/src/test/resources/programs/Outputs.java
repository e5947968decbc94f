package com.acme;

import dev.mishap.*;
import dev.mishap.sentry.SentryReporter;
import io.sentry.Sentry;
import java.util.*;

/** Takes one failure to every output. */
public class Outputs {
  record Card(String holder, String cvv) {}

  static void charge(String anything, Card card, List<String> items) {
    throw new IllegalStateException("declined" + (Boolean.getBoolean("quote") ? " " + anything : ""));
  }

  static void pay(String password) {
    charge(password, new Card("holder-" + "mark", "7" + "31"), List.of("item-" + "mark"));
  }

  public static void main(String[] args) {
    Sentry.init(options -> {
      options.setDsn("http://key@127.0.0.1:9/1");
      options.setEnableUncaughtExceptionHandler(false);
      options.setSendClientReports(false);
      options.setBeforeSend((event, hint) -> {
        var frames = event.getExceptions().get(0).getStacktrace().getFrames();
        System.out.println("== sentry\n" + frames.get(frames.size() - 1).getVars());
        return null;
      });
    });
    Mishap mishap = Mishap.builder().reportTo(SentryReporter.create()).set("mishap.storm.traces", "1").build();
    StringBuilder answers = new StringBuilder();
    for (String name : List.of("HTTP JSON", "HTTP XML", "HTTP HTML", "HTTP TEXT", "CLI", "QUEUE")) {
      try {
        pay(System.getenv("GIVEN"));
      } catch (IllegalStateException e) {
        String[] parts = name.split(" ");
        Outcome outcome = mishap.handle(e, parts.length == 1 ? Channel.of(Channel.Kind.valueOf(name), "pay") : Channel.of(Channel.Kind.HTTP, "pay", Format.valueOf(parts[1])));
        answers.append("== " + name + "\n" + outcome.headers() + "\n" + outcome.body() + "\n");
      }
    }
    mishap.flush();
    System.out.print(answers);
  }
}
