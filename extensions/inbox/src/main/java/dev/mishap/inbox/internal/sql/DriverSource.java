package dev.mishap.inbox.internal.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Iterator;
import java.util.Properties;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.zip.CRC32;
import org.slf4j.LoggerFactory;
import org.slf4j.spi.SLF4JServiceProvider;

/** Opens connections to a URL. */
final class DriverSource {
  private final String url;
  private final String user;
  private final String password;

  DriverSource(String url, String user, String password) {
    if (!url.matches("jdbc:[\\w-]+:.*")) {
      // The value is not repeated, as it may hold a password.
      throw new IllegalArgumentException(
          "mishap.inbox.database.url must be a JDBC URL, such as jdbc:sqlite:mishap-inbox.db or"
              + " jdbc:postgresql://host/name");
    }
    this.url = url;
    this.user = user;
    this.password = password;
  }

  Connection open() throws SQLException {
    Properties properties = new Properties();
    Dialect.driverDefaults(url)
        .forEach(
            (name, value) -> {
              if (!url.contains(name + "=")) {
                properties.setProperty(name, value);
              }
            });
    if (!user.isEmpty()) {
      properties.setProperty("user", user);
    }
    if (!password.isEmpty()) {
      properties.setProperty("password", password);
    }
    try {
      startLoggingQuietly();
      return driver().connect(url, properties);
    } catch (UnsatisfiedLinkError e) {
      throw new SQLException(
          "Its driver cannot load its native library. Name a folder that allows writing and running"
              + " programs, with -Dorg.sqlite.tmpdir",
          e);
    } catch (SQLException | RuntimeException e) {
      // Drivers quote the URL, or parts of it. The cause is left out for the same reason.
      String said = String.valueOf(e.getMessage()).replace(url, toString());
      String secret = url.replaceFirst("(?s)^[^/]*//[^/:]*:([^?]*)@.*|.*", "$1");
      throw new SQLException(
          secret.isEmpty() ? said : said.replace(secret, "********"),
          e instanceof SQLException sql ? sql.getSQLState() : null,
          e instanceof SQLException sql ? sql.getErrorCode() : 0);
    }
  }

  /**
   * Drivers log through SLF4J, which would print three warnings in a command that has no logger.
   */
  private static void startLoggingQuietly() {
    String verbosity = "slf4j.internal.verbosity";
    if (System.getProperty(verbosity) == null
        && ServiceLoader.load(SLF4JServiceProvider.class).stream().findAny().isEmpty()) {
      System.setProperty(verbosity, "ERROR");
      try {
        LoggerFactory.getILoggerFactory();
      } finally {
        System.clearProperty(verbosity);
      }
    }
  }

  /** Returns a folder for this user of the system, and this database as this user sees it. */
  Path temporaryFolder() {
    String name =
        (System.getProperty("user.name") + " " + user + " " + url)
            .replaceAll("(?i)password=[^&;]*", "");
    CRC32 checksum = new CRC32();
    checksum.update(name.getBytes(UTF_8));
    return Path.of(
        System.getProperty("java.io.tmpdir"),
        "mishap-inbox-"
            + Long.toHexString(checksum.getValue())
            + Integer.toHexString(name.hashCode()));
  }

  private Driver driver() throws SQLException {
    try {
      return DriverManager.getDriver(url);
    } catch (SQLException unregistered) {
      // DriverManager looks for drivers only once, which a container does before it loads a WAR.
      Iterator<Driver> drivers = ServiceLoader.load(Driver.class).iterator();
      try {
        while (drivers.hasNext()) {
          Driver driver = drivers.next();
          if (driver.acceptsURL(url)) {
            return driver;
          }
        }
      } catch (ServiceConfigurationError e) {
        throw new SQLException("A JDBC driver cannot be loaded: " + e.getMessage(), e);
      }
      throw new SQLException(
          "No JDBC driver accepts its URL. Check the URL, and add the database's driver to the"
              + " application's dependencies",
          unregistered);
    }
  }

  /** Returns the URL without the parts that may hold a password. */
  @Override
  public String toString() {
    return url.replaceFirst("^(jdbc:[\\w:-]*?:(?://)?)[^?]*@", "$1").replaceFirst("[?;(].*", "");
  }
}
