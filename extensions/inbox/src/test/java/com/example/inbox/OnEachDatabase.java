package com.example.inbox;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each test of a subclass on each kind of database. */
@ParameterizedClass
@MethodSource("com.example.inbox.Server#kinds")
abstract class OnEachDatabase extends InboxFixture {
  @Parameter String kind;
  Server server;

  @BeforeEach
  void createDatabase() throws Exception {
    server = Server.of(kind);
    url = server.create();
  }
}
