package com.example.masking;

import static com.example.masking.Databases.run;
import static com.example.masking.Databases.twice;

import com.auth0.jwt.JWT;
import com.beust.jcommander.JCommander;
import com.beust.jcommander.Parameter;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.xml.XmlMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.google.gson.Gson;
import com.mongodb.ConnectionString;
import com.rabbitmq.client.ConnectionFactory;
import com.typesafe.config.ConfigFactory;
import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import io.lettuce.core.RedisURI;
import java.net.URI;
import java.net.http.HttpRequest;
import java.sql.DriverManager;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import okhttp3.Request;
import org.apache.hc.client5.http.classic.methods.HttpGet;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.jooq.impl.DSL;
import org.json.JSONObject;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.MutablePropertyValues;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.validation.DataBinder;
import org.springframework.web.client.RestClient;
import org.yaml.snakeyaml.Yaml;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import tools.jackson.databind.json.JsonMapper;

/** The cases that masking is tuned on. Add a leak here before you fix it. */
@SuppressWarnings("CheckReturnValue") // Each call is made only to see it throw.
final class TuningCases extends Cases {
  public static class Form {
    @Option(names = "--pin")
    @Parameter(names = "--pin")
    public int pin;

    @Option(names = "--age")
    @Parameter(names = "--age")
    public int age;

    @Option(names = "--api-key")
    public UUID apiKey;

    @Option(names = "--password")
    public String password;

    public Thread.State tokenType;
    public Login credentials;
    public List<UUID> tokens;
    public Login session;

    public void setPin(int pin) {
      this.pin = pin;
    }

    public void setAge(int age) {
      this.age = age;
    }

    public void setApiKey(UUID apiKey) {
      this.apiKey = apiKey;
    }
  }

  public record Login(String user, int attempts) {}

  TuningCases(Databases databases) {
    for (String url :
        List.of(
            databases.h2, databases.hsql, databases.sqlite, databases.postgres, databases.maria)) {
      statements(url.substring(5, url.indexOf(':', 5)) + ", ", url);
    }
    databases(databases);
    parsers();
    binders();
    addresses();
  }

  private void statements(String name, String url) {
    String insert = "insert into account (%s) values (%s)";
    token(name + "duplicate", x -> twice(url, insert.formatted("api_token", "?"), x));
    harmless(name + "duplicate name", x -> twice(url, insert.formatted("name", "?"), x));
    harmless(name + "no column", x -> run(url, "select password, secret from account"));
    password(name + "syntax", x -> run(url, "update account set password = '" + x + "' wher id"));
    if (url.contains("sqlite")) {
      return;
    }
    password(name + "too long", x -> run(url, insert.formatted("password", "?"), x));
    pin(name + "no number", x -> run(url, insert.formatted("pin", "'x" + x + "'")));
    harmless(name + "long city", x -> run(url, insert.formatted("city, password", "?, ?"), x, ""));
    harmless(name + "no age", x -> run(url, insert.formatted("age", "'" + x + "'")));
  }

  private void databases(Databases db) {
    token(
        "PostgreSQL, failing row",
        x -> run(db.postgres, "insert into account (api_token, age) values (?, -1)", x));
    token(
        "PostgreSQL, two columns",
        x -> {
          run(
              db.postgres,
              "create table if not exists pair (id int, token text, unique(id, token))");
          twice(db.postgres, "insert into pair values (7, ?)", x);
        });
    token(
        "JdbcTemplate, duplicate",
        x -> {
          JdbcTemplate jdbc = new JdbcTemplate(new DriverManagerDataSource(db.h2));
          jdbc.update("insert into account (api_token) values (?), (?)", x, x);
        });
    password(
        "jOOQ, too long",
        x -> {
          try (var jooq = DSL.using(db.h2)) {
            jooq.execute("insert into account (password) values (?)", x);
          }
        });
    password(
        "Hibernate, too long",
        x -> {
          Databases.Member member = new Databases.Member();
          member.password = x;
          db.hibernate.inTransaction(session -> session.persist(member));
        });
    pin(
        "Hibernate, parameter",
        x ->
            db.hibernate.inTransaction(
                session ->
                    session
                        .createSelectionQuery("from Member where pin = :pin", Object.class)
                        .setParameter("pin", x + "x")
                        .list()));
    harmless(
        "Hibernate, no attribute",
        x ->
            db.hibernate.inTransaction(
                session ->
                    session.createSelectionQuery(
                        "from Member m where m.token = :t", Object.class)));
  }

  private void parsers() {
    ObjectMapper two = new ObjectMapper();
    JsonMapper three = new JsonMapper();
    Map<String, Case.Call> readers =
        Map.of(
            "Jackson 2, ", text -> two.readValue(text, Form.class),
            "Jackson 3, ", text -> three.readValue(text, Form.class),
            "Jackson's YAML, ", text -> new YAMLMapper().readValue(text, Form.class),
            "Gson, ", text -> new Gson().fromJson(text, Form.class),
            "SnakeYAML, ", text -> new Yaml().loadAs(text, Form.class));
    readers.forEach(
        (name, read) -> {
          pin(name + "no int", x -> read.run(json("{'pin': '#x'}", x)));
          pin(name + "overflow", x -> read.run(json("{'pin': #000000}", x)));
          token(name + "no UUID", x -> read.run(json("{'apiKey': '#'}", x)));
          token(name + "list", x -> read.run(json("{'tokens': ['#']}", x)));
          password(name + "no object", x -> read.run(json("{'credentials': '#'}", x)));
          password(name + "cut off", x -> read.run(json("{'password': '#", x)));
          harmless(name + "no age", x -> read.run(json("{'age': '#'}", x)));
          harmless(name + "array", x -> read.run(json("{'password': [1]}", x)));
          harmless(name + "nested", x -> read.run(json("{'session': {'attempts': '#'}}", x)));
        });
    harmless("Jackson, unknown field", x -> two.readValue(json("{'#': 1}", x), Form.class));
    harmless("Jackson, enum", x -> two.readValue(json("{'tokenType': '#'}", x), Form.class));
    password("Jackson, no quotes", x -> two.readValue(json("{'password': #}", x), Form.class));
    pin("Jackson, XML", x -> new XmlMapper().readValue("<f><pin>" + x + "x</pin></f>", Form.class));
    password("SnakeYAML, colon", x -> new Yaml().load("db:\n  password: " + x + ": a\n"));
    password("SnakeYAML, alias", x -> new Yaml().load("password: *" + x));
    pin("org.json", x -> new JSONObject(json("{'pin': '#x'}", x)).getInt("pin"));
    harmless("org.json, missing", x -> new JSONObject().getString("password"));
    password("HOCON", x -> ConfigFactory.parseString("db.password = " + x + "@1"));
    harmless("HOCON, missing", x -> ConfigFactory.empty().getString("db.password"));
    token("java-jwt", x -> JWT.decode(x + "." + x + "." + x));
    token("UUID", x -> UUID.fromString(x));
  }

  private void binders() {
    Map<String, Case.Call> binders =
        Map.of(
            "Spring's bean, ",
            pair -> new BeanWrapperImpl(new Form()).setPropertyValue(key(pair), value(pair)),
            "Spring's binder, ",
            pair -> {
              DataBinder binder = new DataBinder(new Form());
              binder.bind(new MutablePropertyValues(Map.of(key(pair), value(pair))));
              binder.close();
            },
            "Boot's binder, ",
            pair ->
                new Binder(
                        new MapConfigurationPropertySource(Map.of("a." + key(pair), value(pair))))
                    .bind("a", Form.class),
            "Kafka, ",
            pair ->
                new ConfigDef()
                    .define(key(pair), ConfigDef.Type.INT, ConfigDef.Importance.LOW, "")
                    .parse(Map.of(key(pair), value(pair))),
            "picocli, ",
            pair ->
                new CommandLine(new Form()).parseArgs("--" + pair.replace("apiKey", "api-key")));
    binders.forEach(
        (name, bind) -> {
          pin(name + "no int", x -> bind.run("pin=" + x + "x"));
          token(name + "no UUID", x -> bind.run("apiKey=" + x));
          harmless(name + "no age", x -> bind.run("age=" + x));
        });
    password("picocli, slip", x -> new CommandLine(new Form()).parseArgs("--pasword", x));
    password("picocli, unknown", x -> new CommandLine(new Form()).parseArgs("--secret", x));
    harmless("picocli, missing", x -> new CommandLine(new Form()).parseArgs("--password"));
    harmless("picocli, next", x -> new CommandLine(new Form()).parseArgs("--password", "--age"));
    pin(
        "JCommander",
        x -> JCommander.newBuilder().addObject(new Form()).build().parse("--pin", x + "x"));
    password(
        "Spring's placeholder",
        x -> new StandardEnvironment().resolveRequiredPlaceholders("db://app:" + x + "@${host}"));
    harmless(
        "Spring's missing placeholder",
        x -> new StandardEnvironment().resolveRequiredPlaceholders("${db.password}"));
    password(
        "Kafka, JAAS",
        x ->
            JaasContext.loadClientContext(
                Map.of("sasl.jaas.config", new Password("a.Module required password " + x + ";"))));
  }

  private static String key(String pair) {
    return pair.substring(0, pair.indexOf('='));
  }

  private static String value(String pair) {
    return pair.substring(pair.indexOf('=') + 1);
  }

  private void addresses() {
    password("URI", x -> URI.create("https://app:" + x + "@" + CLOSED + "/a b"));
    password("URI, sign", x -> URI.create("https://app:" + x + "^@" + CLOSED));
    token("Apache's client", x -> new HttpGet("http://" + CLOSED + "/?access_token=" + x + "&a b"));
    token(
        "JDK's client",
        x -> HttpRequest.newBuilder().header("Authorization", "Bearer " + x + "\n"));
    token("JDK's client, key", x -> HttpRequest.newBuilder().header("X-Api-Key", x + "\n"));
    token("OkHttp", x -> new Request.Builder().header("X-Api-Key", x + "\n"));
    harmless("OkHttp, scheme", x -> new Request.Builder().url(x + "/oauth/token"));
    password(
        "RestClient",
        x ->
            RestClient.create()
                .get()
                .uri("http://app:" + x + "@" + CLOSED)
                .retrieve()
                .toBodilessEntity());
    harmless(
        "RestClient, refused",
        x ->
            RestClient.create()
                .get()
                .uri("http://" + CLOSED + "/token")
                .retrieve()
                .toBodilessEntity());
    password("Lettuce", x -> RedisURI.create("redis://:" + x + "%@" + CLOSED));
    password("MongoDB", x -> new ConnectionString("mongodb://app:" + x + "/1@" + CLOSED));
    password("RabbitMQ", x -> new ConnectionFactory().setUri("amqp://app:" + x + ":1@" + CLOSED));
    password(
        "No driver", x -> DriverManager.getConnection("jdbc:x://" + CLOSED + ";password=" + x));
    password(
        "MariaDB, user in the address",
        x -> DriverManager.getConnection("jdbc:mariadb://app:" + x + "@" + CLOSED + "/shop"));
    password(
        "Hikari",
        x -> {
          HikariConfig config = new HikariConfig();
          config.setJdbcUrl("postgres://app:" + x + "@" + CLOSED + "/shop");
          new HikariDataSource(config).close();
        });
    password("ProcessBuilder", x -> new ProcessBuilder("/no/such/mysql -uapp -p" + x).start());
    harmless("ProcessBuilder, no secret", x -> new ProcessBuilder("/no/such/passwd " + x).start());
  }
}
