package dev.mishap.agent;

import static org.awaitility.Awaitility.await;

import dev.mishap.testing.Fixtures;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The Orders servlet in a WAR that holds Mishap, on a Tomcat that runs with the agent. */
record TomcatWar(Process process, String url) implements AutoCloseable {
  static TomcatWar start(String jdk, Path folder) throws Exception {
    Path war = folder.resolve("war");
    Program.compile(war.resolve("WEB-INF/classes"), "-g", "Orders");
    List<String> libraries = new ArrayList<>(Program.CORE);
    libraries.add("web-adapter");
    Program.jars(war.resolve("WEB-INF/lib"), libraries);
    Program.tool("jar", "cf", folder + "/shop.war", "-C", war.toString(), ".");
    Path server = Program.compile(folder.resolve("server"), "Server");
    Path output = folder.resolve("output");
    Process process =
        new ProcessBuilder(
                jdk + "/bin/java",
                "-XX:TieredStopAtLevel=1",
                Program.AGENT,
                "-Dmishap.source.roots=" + folder.resolve("source"),
                "-cp",
                Program.path(
                    server,
                    Program.entry("tomcat-embed-core"),
                    Program.entry("tomcat-annotations-api")),
                "org.example.Server",
                folder.toString())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      Fixtures.write(
          folder.resolve("source/com/acme/web/Orders.java"),
          Files.readString(Program.SOURCES.resolve("Orders.java")));
      await()
          .atMost(Duration.ofMinutes(2))
          .until(() -> !process.isAlive() || Files.readString(output).contains("/shop/\n"));
      Matcher url = Pattern.compile("http://\\S+/shop/").matcher(Files.readString(output));
      if (!url.find()) {
        throw new AssertionError(Files.readString(output));
      }
      return new TomcatWar(process, url.group());
    } catch (Throwable e) {
      process.destroyForcibly();
      throw e;
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
