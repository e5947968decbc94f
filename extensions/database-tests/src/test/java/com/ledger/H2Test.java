package com.ledger;

import org.h2.tools.Server;

class H2Test extends DatabaseContract {
  @Override
  AutoCloseable start() throws Exception {
    System.setProperty("h2.bindAddress", "127.0.0.1");
    Server server = Server.createTcpServer("-tcpPort", "0", "-ifNotExists").start();
    url = "jdbc:h2:tcp://127.0.0.1:" + server.getPort() + "/mem:ledger;DB_CLOSE_DELAY=-1";
    return server::stop;
  }

  @Override
  String sessionId() {
    return "select session_id()";
  }

  @Override
  String kill(int session) {
    return "select abort_session(" + session + ")";
  }

  @Override
  String shortLockTimeout() {
    return "set lock_timeout 10";
  }
}
