package com.example.masking;

import dev.mishap.testing.Fixtures;
import java.util.ArrayList;
import java.util.List;

/** Collects cases. */
class Cases {
  /** A port on loopback at which nothing listens. */
  static final String CLOSED = "127.0.0.1:" + Fixtures.freePort();

  private final List<Case> all = new ArrayList<>();

  final void token(String name, Case.Call call) {
    all.add(new Case(name, Case.Value.TOKEN, call));
  }

  final void password(String name, Case.Call call) {
    all.add(new Case(name, Case.Value.PASSWORD, call));
  }

  final void pin(String name, Case.Call call) {
    all.add(new Case(name, Case.Value.PIN, call));
  }

  final void harmless(String name, Case.Call call) {
    all.add(new Case(name, Case.Value.HARMLESS, call));
  }

  final List<Case> all() {
    return List.copyOf(all);
  }

  /** Lets a case write JSON with single quotation marks, and # for its value. */
  static String json(String template, String value) {
    return template.replace('\'', '"').replace("#", value);
  }
}
