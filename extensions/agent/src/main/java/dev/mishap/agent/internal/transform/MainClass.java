package dev.mishap.agent.internal.transform;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;

/**
 * The class that the command line starts, if it is the application's.
 *
 * @param jar the path in its jar's URL, unless that jar holds libraries too
 */
record MainClass(String name, @Nullable String jar) {
  /** Servers, build tools and test runners, whose main methods start other people's code. */
  private static final List<String> FRAMEWORKS =
      List.of(
          "jdk",
          "com.sun",
          "org.apache",
          "org.eclipse",
          "org.springframework",
          "org.jboss",
          "org.wildfly",
          "org.glassfish",
          "fish.payara",
          "weblogic",
          "com.ibm",
          "io.quarkus",
          "io.ktor",
          "io.vertx",
          "org.junit",
          "org.testng",
          "org.gradle",
          "worker.org.gradle",
          "org.codehaus",
          "com.intellij",
          "org.jetbrains",
          "org.openjdk",
          "xsbt",
          "sbt",
          "scala",
          "groovy",
          "clojure",
          "play",
          "dev.mishap");

  static boolean isFrameworks(String className) {
    return ApplicationClasses.within(FRAMEWORKS, className);
  }

  static @Nullable MainClass find() {
    try {
      String name = nameOf(System.getProperty("sun.java.command", ""));
      if (name == null || name.isEmpty() || isFrameworks(name)) {
        return null;
      }
      String jar = jarOf(name);
      // Mishap needs SLF4J, so a jar with all its dependencies in it has that too.
      return new MainClass(name, jar != null && jar.equals(jarOf("org.slf4j.Logger")) ? null : jar);
    } catch (IOException e) {
      // The launcher is about to say what is wrong with the jar.
      return null;
    }
  }

  private static @Nullable String nameOf(String command) throws IOException {
    String classPath = System.getProperty("java.class.path", "");
    if ((command + " ").startsWith(classPath + " ") && new File(classPath).isFile()) {
      try (JarFile jar = new JarFile(classPath, false)) {
        Manifest manifest = jar.getManifest();
        Attributes main = manifest == null ? new Attributes() : manifest.getMainAttributes();
        String boot = main.getValue("Start-Class");
        return boot != null ? boot : main.getValue("Main-Class");
      }
    }
    String module = System.getProperty("jdk.module.main");
    if (module != null) {
      String given = System.getProperty("jdk.module.main.class");
      Module found = ModuleLayer.boot().findModule(module).orElse(null);
      return given != null || found == null
          ? given
          : found.getDescriptor().mainClass().orElse(null);
    }
    int end = command.indexOf(' ');
    return (end < 0 ? command : command.substring(0, end)).replace('/', '.');
  }

  private static @Nullable String jarOf(String className) {
    URL url = ClassLoader.getSystemResource(className.replace('.', '/') + ".class");
    String path = url == null ? "" : url.getPath();
    int end = path.indexOf("!/");
    // A module's URL has three slashes here, and one in its code source.
    return end < 0 || !path.startsWith("file:") ? null : path.substring(5, end).replace("///", "/");
  }
}
