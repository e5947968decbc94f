package com.acme.contract;

import dev.mishap.Mishap;
import dev.mishap.inbox.Inbox;
import java.util.HashMap;
import java.util.Map;

/** The HTTP ports. Each has a server for each set of settings, until the JVM ends. */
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
    return number(Map.of("mishap.debug", Boolean.toString(debug)));
  }

  int number(Map<String, String> settings) throws Exception {
    String key = this + " " + settings;
    if (!STARTED.containsKey(key)) {
      STARTED.put(key, start(settings));
    }
    return STARTED.get(key);
  }

  private int start(Map<String, String> given) throws Exception {
    Map<String, String> settings = new HashMap<>(given);
    settings.putIfAbsent("mishap.inbox.enabled", "false");
    Mishap.Builder builder = Inbox.create().addTo(Shop.withRules(Mishap.builder()));
    settings.forEach(builder::set);
    Mishap mishap = builder.build();
    return switch (this) {
      case SERVLET -> OnServlet.start(mishap);
      case JERSEY -> OnJakartaRest.Jersey.start(mishap);
      case RESTEASY -> OnJakartaRest.Resteasy.start(mishap);
      case SPRING_MVC -> OnSpring.start(OnSpring.Mvc.class, "servlet", settings);
      case WEBFLUX -> OnSpring.start(OnSpring.WebFlux.class, "reactive", settings);
      case JDK -> OnJdk.start(mishap);
      case VERTX -> OnVertx.start(mishap);
    };
  }
}
