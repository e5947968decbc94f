package com.acme.contract;

import dev.mishap.Mishap;
import java.util.HashMap;
import java.util.Map;

/** The HTTP ports. Each has a server for production and one for debug mode, until the JVM ends. */
enum Port {
  SERVLET,
  JERSEY,
  RESTEASY,
  SPRING_MVC,
  WEBFLUX,
  JDK,
  VERTX;

  private static final Map<String, Integer> STARTED = new HashMap<>();

  /** Returns the TCP port of the server, which the first call starts. */
  int number(boolean debug) throws Exception {
    String key = this + " " + debug;
    if (!STARTED.containsKey(key)) {
      STARTED.put(key, start(debug));
    }
    return STARTED.get(key);
  }

  private int start(boolean debug) throws Exception {
    Mishap mishap = Shop.withRules(Mishap.builder()).debug(debug).build();
    return switch (this) {
      case SERVLET -> OnServlet.start(mishap);
      case JERSEY -> OnJakartaRest.Jersey.start(mishap);
      case RESTEASY -> OnJakartaRest.Resteasy.start(mishap);
      case SPRING_MVC -> OnSpring.start(OnSpring.Mvc.class, "servlet", debug);
      case WEBFLUX -> OnSpring.start(OnSpring.WebFlux.class, "reactive", debug);
      case JDK -> OnJdk.start(mishap);
      case VERTX -> OnVertx.start(mishap);
    };
  }
}
