package com.example.masking;

import dev.mishap.testing.LocalMariaDb;
import dev.mishap.testing.LocalPostgres;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;

/** Five databases, each with the table {@code account}, and Hibernate on H2. */
final class Databases implements AutoCloseable {
  @Entity(name = "Member")
  static class Member {
    @Id long id;

    @Column(unique = true)
    String apiKey;

    @Column(length = 8)
    String password;

    @Column(unique = true)
    String email;

    Integer pin;
  }

  private final LocalPostgres postgresServer = new LocalPostgres();
  private final LocalMariaDb mariaServer = new LocalMariaDb();

  final String postgres = postgresServer.createDatabase("shop");
  final String maria = mariaServer.url();
  final String h2 = "jdbc:h2:mem:shop";
  final String hsql = "jdbc:hsqldb:mem:shop";
  final String sqlite = "jdbc:sqlite:file:shop?mode=memory&cache=shared";

  /** A database in memory lasts only while a connection to it is open. */
  private final List<Connection> open =
      List.of(DriverManager.getConnection(h2), DriverManager.getConnection(sqlite));

  final SessionFactory hibernate =
      new Configuration()
          .addAnnotatedClass(Member.class)
          .setProperty("hibernate.connection.url", h2)
          .setProperty("hibernate.hbm2ddl.auto", "create")
          .buildSessionFactory();

  Databases() throws IOException, InterruptedException, SQLException {
    for (String url : List.of(postgres, maria, h2, hsql, sqlite)) {
      run(
          url,
          """
          create table account (id int, name varchar(40) unique, api_token varchar(40) unique,
            password varchar(8), pin int, city varchar(4), age int check (age >= 0))""");
    }
  }

  /** Prepares and runs one statement. */
  static void run(String url, String sql, Object... values) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < values.length; i++) {
        statement.setObject(i + 1, values[i]);
      }
      statement.execute();
    }
  }

  /** Runs a statement twice, to break a unique constraint. */
  static void twice(String url, String sql, Object... values) throws SQLException {
    run(url, sql, values);
    run(url, sql, values);
  }

  @Override
  public void close() throws IOException, InterruptedException, SQLException {
    hibernate.close();
    for (Connection connection : open) {
      connection.close();
    }
    try (postgresServer;
        mariaServer) {
      run(hsql, "shutdown");
    }
  }
}
