/** Mishap's pipeline. Only the exported packages are API. */
module dev.mishap {
  requires transitive org.slf4j;
  requires static transitive org.jspecify;
  requires static ch.qos.logback.classic;
  requires static ch.qos.logback.core;
  requires static jakarta.validation;
  requires static java.desktop;
  requires static java.logging;
  requires static org.apache.logging.log4j.core;
  requires static tools.jackson.databind;
  requires com.fasterxml.jackson.databind;
  requires com.samskivert.jmustache;

  exports dev.mishap;
  exports dev.mishap.concurrent;
  exports dev.mishap.exception;
  exports dev.mishap.inspect;
  exports dev.mishap.logback;
  exports dev.mishap.port;

  uses org.slf4j.spi.SLF4JServiceProvider;
}
