package com.jsonlog;

import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.exception.TechnicalException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.slf4j.MDC;
import org.springframework.boot.logging.LoggingInitializationContext;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;

/** Logs failures with all kinds of keys, into a file for each of Boot's formats. */
public final class JsonLogs {
  /** An ordinary request, whose MDC has the trace's id and a path of its own. */
  public static final Sample USUAL =
      new Sample(
          Map.of("traceId", "t1", "path", "/orders/{id}"),
          Map.of("traceId", "t1", "path", "/orders/7", "client", "127.0.0.1", "user", "ann"),
          Map.of("order.state", "open"));

  private static final List<String> WORDS =
      List.of(
          ("path,method,client,ip,address,user,name,incident,status,code,channel,context,order,"
                  + "state,metadata,app,version,message,error,type,log,level,service,process,ecs,"
                  + "tags,host,id,_id,_path,@timestamp,stack_trace,level_name,error_type,env,"
                  + "mishap_path,mdc_message,url,two words,\u00e9,\",, ")
              .split(","));

  /** The keys of one failure. No two have the same value, unless they are meant to. */
  public record Sample(
      Map<String, String> mdc, Map<String, String> details, Map<String, String> context)
      implements Channel {
    @Override
    public Kind kind() {
      return Kind.HTTP;
    }

    @Override
    public String name() {
      return "GET /orders/7";
    }
  }

  private JsonLogs() {}

  /** Returns the usual sample, and then the same random ones each time. */
  public static List<Sample> samples() {
    Random random = new Random(25);
    List<Sample> samples = new ArrayList<>(List.of(USUAL));
    while (samples.size() < 200) {
      Map<String, String> details = keys(random, "d");
      // A detail never takes the place of one of Mishap's own pairs.
      details.keySet().removeIf(key -> key.matches("incident|status|code|channel|context\\..*"));
      samples.add(new Sample(keys(random, "m"), details, keys(random, "c")));
    }
    return samples;
  }

  private static Map<String, String> keys(Random random, String prefix) {
    Map<String, String> keys = new LinkedHashMap<>();
    String key = "";
    for (int i = random.nextInt(12); i > 0; i--) {
      String word = WORDS.get(random.nextInt(WORDS.size()));
      key = random.nextInt(3) == 0 ? key + "." + word : word;
      keys.put(key, prefix + i);
    }
    return keys;
  }

  /** Takes a folder, and names such as ecs-async, for each of which it has an XML file. */
  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[0]);
    for (String name : List.of(args).subList(1, args.length)) {
      StandardEnvironment environment = new StandardEnvironment();
      Map<String, Object> settings =
          name.endsWith("renamed")
              ? Map.of("logging.structured.json.rename.channel", "message")
              : Map.of("spring.application.name", "shop", "logging.structured.json.add.env", "qa");
      environment.getPropertySources().addFirst(new MapPropertySource("test", settings));
      LoggingSystem system = LoggingSystem.get(JsonLogs.class.getClassLoader());
      system.cleanUp();
      system.beforeInitialize();
      system.initialize(
          new LoggingInitializationContext(environment),
          folder.resolve(name + ".xml").toString(),
          null);
      Mishap mishap = Mishap.builder().set("mishap.storm.traces", "1000").build();
      List<String> ids = new ArrayList<>();
      for (Sample sample : samples()) {
        TechnicalException thrown = new TechnicalException("PAY.DOWN", "Cannot pay");
        sample.context().forEach(thrown::withContext);
        MDC.setContextMap(sample.mdc());
        ids.add(mishap.handle(thrown, sample).id());
        if (!sample.mdc().isEmpty() && !sample.mdc().equals(MDC.getCopyOfContextMap())) {
          throw new AssertionError("The MDC was changed");
        }
      }
      MDC.clear();
      Files.write(folder.resolve(name + ".ids"), ids);
    }
    // Empties the queue of an asynchronous appender.
    LoggingSystem.get(JsonLogs.class.getClassLoader()).getShutdownHandler().run();
  }
}
