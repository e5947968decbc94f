package com.example.bench;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Class paths for other JVMs. A jar can cost even when unused: Boot configures what it finds, and
 * Sentry lists every jar in each event. A pattern says how the names of some jars start.
 */
final class ClassPaths {
  static final String OWN = System.getProperty("java.class.path");

  /** The benchmark's classes, which log to a file. */
  static final String APP = "classes|slf4j-api|logback|jspecify";

  static final String CORE = "mishap-core|jmustache|jackson-[a-z]+-2";
  static final String STARTER = CORE + "|mishap-(web|worker|spring-boot-starter)";

  private static final String BOOT =
      APP
          + "|spring-boot-(\\d|autoconfigure|jackson|web-server)"
          + "|spring-(aop|beans|context|core|expression|web)-|micrometer|jakarta.annotation"
          + "|jackson-(annotations|[a-z]+-3)|snakeyaml|commons-logging|jul-to|log4j-(api|to)";
  static final String MVC =
      BOOT + "|spring-boot-(http-converter|servlet|tomcat|webmvc)|spring-webmvc|tomcat-embed";
  static final String WEBFLUX =
      BOOT + "|spring-boot-(http-codec|netty|reactor|webflux)|spring-webflux|react|netty";

  private ClassPaths() {}

  /** Returns the jars that match any of the patterns, the provided ones included. */
  static String only(String... patterns) throws IOException {
    String all = OWN + File.pathSeparator + Files.readString(Path.of("target/provided-classpath"));
    return Stream.of(all.split(File.pathSeparator, -1))
        .filter(jar -> new File(jar).getName().matches("(" + String.join("|", patterns) + ").*"))
        .collect(Collectors.joining(File.pathSeparator));
  }
}
