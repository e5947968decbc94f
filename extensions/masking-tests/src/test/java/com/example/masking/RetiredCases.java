package com.example.masking;

import static com.example.masking.Databases.run;
import static com.example.masking.Databases.twice;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.auth0.jwt.JWT;
import com.auth0.jwt.algorithms.Algorithm;
import com.beust.jcommander.JCommander;
import com.beust.jcommander.Parameter;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.xml.XmlMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.google.gson.Gson;
import com.google.gson.JsonParser;
import com.mongodb.ConnectionString;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jwt.SignedJWT;
import com.rabbitmq.client.ConnectionFactory;
import com.sun.net.httpserver.HttpServer;
import com.typesafe.config.ConfigFactory;
import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import io.lettuce.core.RedisURI;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import jakarta.validation.constraints.Size;
import java.io.StringReader;
import java.net.HttpCookie;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import okhttp3.HttpUrl;
import okhttp3.Request;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.net.URIBuilder;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.bson.Document;
import org.jooq.impl.DSL;
import org.json.JSONObject;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.handler.NoUnboundElementsBindHandler;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.security.crypto.factory.PasswordEncoderFactories;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.validation.DataBinder;
import org.springframework.validation.beanvalidation.SpringValidatorAdapter;
import org.springframework.web.client.RestClient;
import org.springframework.web.util.UriComponentsBuilder;
import org.xml.sax.InputSource;
import org.yaml.snakeyaml.Yaml;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import tools.jackson.databind.json.JsonMapper;

/** Cases that were held out until masking was changed for some of them. They are for tuning. */
// Each call is made only to see it throw, and no record is ever compared.
@SuppressWarnings({"CheckReturnValue", "ArrayRecordComponent"})
final class RetiredCases extends Cases {
  record Card(String holder, int cvv, LocalDate expires) {}

  record Payment(List<Card> cards, Map<String, Long> otp, byte[] signingKey) {}

  record Client(String id, List<String> scopes, Duration tokenLifetime, Long clientSecret) {}

  record Grant(String user, String refreshToken) {}

  public static class SignUp {
    @Size(max = 4)
    public String newPassword;

    @Size(max = 4)
    public String nickname;
  }

  static class Tool {
    @Option(names = {"-t", "--token"})
    @Parameter(names = "--token")
    String token;

    @Option(names = "--otp")
    short otp;

    @Option(names = "--secret")
    Map<String, String> secrets;

    @Option(names = "--session-timeout")
    Duration timeout;
  }

  private static final Validator VALIDATOR =
      Validation.buildDefaultValidatorFactory().getValidator();

  RetiredCases(Databases databases) {
    databases(databases);
    libraries(databases);
    documents();
    settings();
    clients();
    commands();
  }

  private void databases(Databases db) {
    token("PostgreSQL, batch", x -> batch(db.postgres, "api_token", x));
    token("H2, batch", x -> batch(db.h2, "api_token", x));
    harmless("PostgreSQL, batch of names", x -> batch(db.postgres, "name", x));
    token("MariaDB, batch", x -> batch(db.maria, "api_token", x));
    token("PostgreSQL, cast", x -> run(db.postgres, "select cast(? as uuid) as token", x));
    password("PostgreSQL, role", x -> run(db.postgres, "create role shop password \"" + x + "\""));
    password(
        "PostgreSQL, unquoted",
        x -> run(db.postgres, "select 1 from account where password = \"" + x + "\""));
    password(
        "PostgreSQL, row",
        x ->
            run(
                db.postgres,
                "insert into account (password, age) values (?, -1)",
                x.substring(0, 8)));
    harmless(
        "PostgreSQL, row of names",
        x -> run(db.postgres, "insert into account (name, age) values (?, -1)", x));
    token(
        "PostgreSQL, foreign key",
        x -> {
          run(
              db.postgres,
              "create table if not exists visit (api_token text references account (api_token))");
          run(db.postgres, "insert into visit values (?)", x);
        });
    harmless("PostgreSQL, no table", x -> run(db.postgres, "select * from password_reset_tokens"));
    harmless("PostgreSQL, types", x -> run(db.postgres, "update account set pin = ?", x));
    token(
        "H2, foreign key",
        x -> {
          run(
              db.h2,
              "create table if not exists visit (api_token varchar(40) references account (api_token))");
          run(db.h2, "insert into visit values (?)", x);
        });
    pin("H2, range", x -> run(db.h2, "update account set pin = ?", Long.parseLong(x + x)));
    password("H2, user", x -> run(db.h2, "create user shop password '" + x + "' superuser"));
    password("H2, setting", x -> DriverManager.getConnection(db.h2 + ";PASSWORD=" + x + ";X"));
    harmless("H2, login", x -> DriverManager.getConnection(db.h2, "shop", x));
    harmless(
        "H2, null",
        x -> {
          run(
              db.h2,
              "create table if not exists login (name varchar(40), password varchar(40) not null)");
          run(db.h2, "insert into login (name) values ('" + x + "')");
        });
    password(
        "MariaDB, syntax", x -> run(db.maria, "update account set where password = '" + x + "'"));
    password("MariaDB, user", x -> run(db.maria, "create user shop identified by " + x));
    token(
        "MariaDB, two columns",
        x -> {
          run(
              db.maria,
              "create table if not exists device (owner int, push_token varchar(40), unique uk_device (owner, push_token))");
          twice(db.maria, "insert into device values (7, ?)", x);
        });
    harmless(
        "MariaDB, session's owner",
        x -> {
          run(db.maria, "create table if not exists sessions (owner varchar(40) primary key)");
          twice(db.maria, "insert into sessions values (?)", x);
        });
    harmless(
        "MariaDB, count", x -> run(db.maria, "insert into account (name, password) values (?)", x));
    password("SQLite, open quote", x -> run(db.sqlite, "update account set password = '" + x));
    harmless("SQLite, check", x -> run(db.sqlite, "insert into account (pin, age) values (1, -1)"));
    password(
        "HSQLDB, column",
        x -> run(db.hsql, "insert into account (nam, password) values ('a', '" + x + "')"));
    harmless("HSQLDB, login", x -> DriverManager.getConnection(db.hsql, "shop", x));
  }

  static void batch(String url, String column, String value) throws Exception {
    try (Connection connection = DriverManager.getConnection(url);
        PreparedStatement insert =
            connection.prepareStatement("insert into account (id, " + column + ") values (1, ?)")) {
      for (int i = 0; i < 2; i++) {
        insert.setString(1, value);
        insert.addBatch();
      }
      insert.executeBatch();
    }
  }

  private void libraries(Databases db) {
    token(
        "Hibernate, duplicate",
        x ->
            db.hibernate.inTransaction(
                session -> {
                  for (int id = 1; id <= 2; id++) {
                    Databases.Member member = new Databases.Member();
                    member.id = id;
                    member.apiKey = x;
                    session.persist(member);
                  }
                }));
    harmless(
        "Hibernate, duplicate address",
        x ->
            db.hibernate.inTransaction(
                session -> {
                  for (int id = 1; id <= 2; id++) {
                    Databases.Member member = new Databases.Member();
                    member.id = id;
                    member.email = x + "@example.com";
                    session.persist(member);
                  }
                }));
    token(
        "Hibernate, no result",
        x ->
            db.hibernate.inTransaction(
                session ->
                    session
                        .createSelectionQuery(
                            "from Member where apiKey = '" + x + "'", Object.class)
                        .getSingleResult()));
    harmless(
        "Hibernate, unbound",
        x ->
            db.hibernate.inTransaction(
                session ->
                    session
                        .createSelectionQuery(
                            "from Member where password = :password", Object.class)
                        .list()));
    token(
        "jOOQ, inlined",
        x -> {
          try (var jooq = DSL.using(db.h2)) {
            jooq.selectOne()
                .from("nowhere")
                .where(DSL.field("access_token").in(DSL.inline(x)))
                .fetch();
          }
        });
    JdbcTemplate jdbc = new JdbcTemplate(new DriverManagerDataSource(db.h2));
    token(
        "JdbcTemplate, wrong type",
        x -> jdbc.queryForObject("select cast(? as varchar) as api_token", Long.class, x));
    harmless(
        "JdbcTemplate, no row",
        x -> jdbc.queryForObject("select password from account where name = ?", String.class, x));
    password(
        "Hikari, address",
        x -> pool("jdbc:postgresql://" + CLOSED + "0000/shop?user=app&password=" + x));
    harmless(
        "Hikari, refused",
        x -> pool("jdbc:postgresql://" + CLOSED + "/shop?user=app&password=" + x));
    harmless(
        "Hikari, property",
        x -> {
          Properties properties = new Properties();
          properties.setProperty("passwort", x);
          new HikariConfig(properties).validate();
        });
    token(
        "toMap",
        x ->
            Stream.of(new Grant("ada", x), new Grant("ada", x))
                .collect(Collectors.toMap(Grant::user, grant -> grant))
                .clear());
    token(
        "toMap, by token",
        x -> Stream.of(x, x).collect(Collectors.toMap(key -> key, String::length)).clear());
  }

  static void pool(String url) {
    HikariConfig config = new HikariConfig();
    config.setJdbcUrl(url);
    new HikariDataSource(config).close();
  }

  private void documents() {
    JsonMapper three = new JsonMapper();
    ObjectMapper two = new ObjectMapper();
    ObjectMapper quoting =
        com.fasterxml.jackson.databind.json.JsonMapper.builder()
            .enable(StreamReadFeature.INCLUDE_SOURCE_IN_LOCATION)
            .build();
    pin(
        "Jackson 3, nested",
        x -> three.readValue(json("{'cards': [{'cvv': '# 1'}]}", x), Payment.class));
    pin("Jackson 3, map", x -> three.readValue(json("{'otp': {'sms': '#-1'}}", x), Payment.class));
    token(
        "Jackson 3, Base64", x -> three.readValue(json("{'signingKey': '#!'}", x), Payment.class));
    token("Jackson 3, not JSON", x -> three.readTree("t" + x));
    harmless(
        "Jackson 3, date",
        x -> three.readValue(json("{'cards': [{'cvv': 1, 'expires': '#'}]}", x), Payment.class));
    harmless(
        "Jackson 3, duration",
        x -> three.readValue(json("{'tokenLifetime': '#'}", x), Client.class));
    harmless("Jackson 3, null", x -> three.readValue(json("{'cvv': null}", x), Card.class));
    password(
        "Jackson 2, source", x -> quoting.readTree(json("{'user': 'ada', 'password': '#',}", x)));
    token("Jackson 2, convert", x -> two.convertValue(Map.of("refreshToken", x), Long.class));
    token(
        "Jackson 2, twice encoded",
        x -> two.readValue(two.writeValueAsString(json("{'refreshToken':'#'}", x)), Grant.class));
    harmless("Jackson 2, end", x -> two.readTree(json("{'token': ['#'}", x)));
    password("Jackson's YAML, tab", x -> new YAMLMapper().readTree("smtp:\n\tpassword: " + x));
    password(
        "Jackson's XML, entity",
        x -> new XmlMapper().readTree("<a><password>a&" + x + ";</password></a>"));
    harmless(
        "Jackson's XML, tag", x -> new XmlMapper().readTree("<a><password>" + x + "</token></a>"));
    token(
        "Gson, no array",
        x -> JsonParser.parseString(json("{'access_token': '#'}", x)).getAsJsonArray());
    token("Gson, no object", x -> JsonParser.parseString(json("['#']", x)).getAsJsonObject());
    token(
        "Gson, duplicate",
        x -> new Gson().fromJson(json("{'otp': {'#': 1, '#': 2}}", x), Payment.class));
    harmless("Gson, name", x -> new Gson().fromJson(json("{'refreshToken' '#'}", x), Grant.class));
    token(
        "org.json, no object",
        x -> new JSONObject(json("{'apiKey': '#'}", x)).getJSONObject("apiKey"));
    harmless("org.json, duplicate", x -> new JSONObject(json("{'token': 1, 'token': 2}", x)));
    password("SnakeYAML, at sign", x -> new Yaml().load("redis:\n  auth: @" + x));
    token("SnakeYAML, long line", x -> new Yaml().load("github-access-token: \"" + x + x + "\" x"));
    harmless(
        "SnakeYAML, indent", x -> new Yaml().load("session:\n    store: " + x + "\n  timeout: 5"));
    password("BSON", x -> Document.parse("{pwd: " + x + "}"));
    password(
        "DOM, entity",
        x ->
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader("<db password='a&" + x + "'/>"))));
    password("XML Schema, element", x -> validate("<password>" + x + "</password>"));
    harmless("XML Schema, city", x -> validate("<city>" + x + "</city>"));
  }

  private static void validate(String xml) throws Exception {
    String schema =
        """
        <schema xmlns="http://www.w3.org/2001/XMLSchema">
          <element name="password">%1$s</element><element name="city">%1$s</element>
        </schema>"""
            .formatted(
                "<simpleType><restriction base='string'><maxLength value='4'/></restriction></simpleType>");
    SchemaFactory.newDefaultInstance()
        .newSchema(new StreamSource(new StringReader(schema)))
        .newValidator()
        .validate(new StreamSource(new StringReader(xml)));
  }

  private void settings() {
    password("Boot, record", x -> binder("app.client-secret", x).bind("app", Client.class));
    harmless("Boot, duration", x -> binder("app.token-lifetime", x).bind("app", Client.class));
    password(
        "Boot, unbound",
        x ->
            binder("app.password", x)
                .bind(
                    "app",
                    Bindable.of(Client.class),
                    new NoUnboundElementsBindHandler(BindHandler.DEFAULT)));
    password(
        "Boot, YAML",
        x ->
            new YamlPropertySourceLoader()
                .load("a", new ByteArrayResource(("spring.mail.password: %" + x).getBytes(UTF_8))));
    harmless(
        "Boot, duplicate",
        x ->
            new YamlPropertySourceLoader()
                .load("a", new ByteArrayResource("token: ${A}\ntoken: ${B}".getBytes(UTF_8))));
    password(
        "Spring, property",
        x -> environment("vault.token", x).getProperty("vault.token", Integer.class));
    password(
        "Spring, dollar", x -> environment("db.password", x + "${a}").getProperty("db.password"));
    harmless("Spring, required", x -> environment("a", x).getRequiredProperty("jwt.secret"));
    password(
        "Spring, expression",
        x -> new SpelExpressionParser().parseExpression("login('ada', '" + x + "'"));
    password("Spring, validation", x -> signUp(x, null));
    harmless("Spring, validation of a nickname", x -> signUp(null, x));
    harmless(
        "Bean Validation",
        x -> {
          SignUp form = new SignUp();
          form.newPassword = x;
          throw new ConstraintViolationException(VALIDATOR.validate(form));
        });
    password(
        "Spring Security, no encoder",
        x -> PasswordEncoderFactories.createDelegatingPasswordEncoder().matches("a", x));
    pin(
        "HOCON, list",
        x -> ConfigFactory.parseString("keystore.pin = " + x + "x").getDuration("keystore.pin"));
    password(
        "HOCON, unquoted", x -> ConfigFactory.parseString("password = a:" + x + "\"").resolve());
    harmless("HOCON, type", x -> ConfigFactory.parseString("api.token = " + x).getInt("api.token"));
    harmless(
        "HOCON, unresolved", x -> ConfigFactory.parseString("password = ${DB_PASSWORD}").resolve());
    pin(
        "Kafka, number",
        x -> new AdminClientConfig(Map.of("ssl.keystore.password", Integer.valueOf(x))));
    harmless("Kafka, protocol", x -> new AdminClientConfig(Map.of("security.protocol", x)));
    harmless(
        "Kafka, token's endpoint",
        x -> new AdminClientConfig(Map.of("sasl.login.refresh.buffer.seconds", x)));
    password(
        "Kafka, JAAS flag",
        x ->
            JaasContext.loadClientContext(
                Map.of(
                    "sasl.jaas.config", new Password("a.Module required password=a " + x + ";"))));
    harmless(
        "Kafka, JAAS semicolon",
        x ->
            JaasContext.loadClientContext(
                Map.of("sasl.jaas.config", new Password("a.Module required password=\"a\""))));
    token("File for a key", x -> Files.readString(Path.of("/no/such", x)));
    harmless("File of a secret", x -> Files.readString(Path.of("/no/such/secrets", x)));
    harmless("KeyStore", x -> KeyStore.getInstance(x));
  }

  static Binder binder(String key, String value) {
    return new Binder(new MapConfigurationPropertySource(Map.of(key, value)));
  }

  static StandardEnvironment environment(String key, String value) {
    StandardEnvironment environment = new StandardEnvironment();
    environment.getPropertySources().addFirst(new MapPropertySource("own", Map.of(key, value)));
    return environment;
  }

  private static void signUp(String password, String nickname) throws Exception {
    SignUp form = new SignUp();
    form.newPassword = password;
    form.nickname = nickname;
    DataBinder binder = new DataBinder(form);
    binder.initDirectFieldAccess();
    binder.setValidator(new SpringValidatorAdapter(VALIDATOR));
    binder.validate();
    binder.close();
  }

  private void clients() {
    token(
        "RestClient, echoed JSON",
        x -> answer(json("{'error': 'invalid_grant', 'refresh_token': '#'}", x)));
    token(
        "RestClient, echoed sentence",
        x -> answer(json("{'message': 'Incorrect API key provided: #'}", x)));
    token("RestClient, expired", x -> answer("Access token expired: " + x));
    harmless(
        "RestClient, refusal",
        x ->
            answer(
                json(
                    "{'error': 'invalid_token', 'error_description': 'The token expired', 'requestId': '#'}",
                    x)));
    harmless(
        "RestClient, bad credentials",
        x -> answer(json("{'message': 'Bad credentials', 'user': '#'}", x)));
    token(
        "RestClient, path",
        x ->
            RestClient.create()
                .get()
                .uri("http://" + CLOSED + "/reset-password/" + x)
                .retrieve()
                .toBodilessEntity());
    harmless(
        "RestClient, order",
        x ->
            RestClient.create()
                .get()
                .uri("http://" + CLOSED + "/orders/" + x)
                .retrieve()
                .toBodilessEntity());
    token(
        "Spring's URI", x -> UriComponentsBuilder.fromUriString("/a?sig=" + x + " b").build(true));
    harmless(
        "Spring's URI, variable",
        x -> UriComponentsBuilder.fromPath("/{token}").buildAndExpand(Map.of()));
    password(
        "JDK's client, scheme",
        x -> HttpRequest.newBuilder(URI.create("ftp://app:" + x + "@" + CLOSED)));
    token(
        "JDK's client, cookie",
        x -> HttpRequest.newBuilder().header("Cookie", "SESSION=" + x + "\r"));
    token(
        "JDK's client, name",
        x -> HttpRequest.newBuilder().header("Authorization: Token " + x, ""));
    harmless("JDK's client, restricted", x -> HttpRequest.newBuilder().header("Host", x));
    harmless("JDK's cookie", x -> HttpCookie.parse("Set-Cookie: " + x));
    token("OkHttp, header", x -> new Request.Builder().header("Private-Token", x + "é"));
    password("OkHttp, port", x -> HttpUrl.get("http://app:" + x + "/@" + CLOSED));
    harmless("OkHttp, authorization", x -> new Request.Builder().header("Authorization", x + "\n"));
    password("Apache's host", x -> HttpHost.create("http://proxy:" + x + "@" + CLOSED + "/"));
    token(
        "Apache's builder", x -> new URIBuilder("http://" + CLOSED + "/maps?key=" + x + "&q=a|b"));
    password("Lettuce, database", x -> RedisURI.create("redis://app:1/" + x + "@" + CLOSED));
    password("Lettuce, space", x -> RedisURI.create("rediss://default:" + x + "@" + CLOSED + " "));
    harmless("Lettuce, scheme", x -> RedisURI.create("http://" + CLOSED + "/" + x));
    harmless("MongoDB, at sign", x -> new ConnectionString("mongodb://app:a@" + x + "@" + CLOSED));
    password(
        "RabbitMQ, sign", x -> new ConnectionFactory().setUri("amqp://app:" + x + "|@" + CLOSED));
    harmless("RabbitMQ, path", x -> new ConnectionFactory().setUri("amqp://" + CLOSED + "/a/" + x));
    token(
        "java-jwt, claim",
        x ->
            JWT.require(Algorithm.none())
                .withClaim("token", "a")
                .build()
                .verify(JWT.create().withClaim("token", x).sign(Algorithm.none())));
    harmless("java-jwt, parts", x -> JWT.decode(x));
    harmless(
        "java-jwt, signature",
        x ->
            JWT.require(Algorithm.HMAC256("a"))
                .build()
                .verify(JWT.create().sign(Algorithm.HMAC256(x))));
    token("Nimbus, key", x -> JWK.parse(json("{'kty': 'oct', 'k': #}", x)));
    harmless("Nimbus, token", x -> SignedJWT.parse(x));
    harmless(
        "Spring Security, token",
        x -> NimbusJwtDecoder.withJwkSetUri("http://" + CLOSED).build().decode(x));
  }

  /** Has a server of its own refuse a request with this body. */
  static void answer(String body) throws Exception {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            exchange.sendResponseHeaders(400, 0);
            exchange.getResponseBody().write(body.getBytes(UTF_8));
          }
        });
    server.start();
    try {
      RestClient.create()
          .get()
          .uri("http://127.0.0.1:" + server.getAddress().getPort())
          .retrieve()
          .toBodilessEntity();
    } finally {
      server.stop(0);
    }
  }

  private void commands() {
    pin("picocli, short", x -> new CommandLine(new Tool()).parseArgs("--otp", x));
    token("picocli, map", x -> new CommandLine(new Tool()).parseArgs("--secret", x));
    token("picocli, stray", x -> new CommandLine(new Tool()).parseArgs("-t", "Bearer", x));
    token("picocli, unknown", x -> new CommandLine(new Tool()).parseArgs("--api-key=" + x));
    harmless("picocli, twice", x -> new CommandLine(new Tool()).parseArgs("-t", "a", "-t", "b"));
    harmless(
        "picocli, duration", x -> new CommandLine(new Tool()).parseArgs("--session-timeout", x));
    password(
        "JCommander, unknown",
        x -> JCommander.newBuilder().addObject(new Tool()).build().parse("--password=" + x));
    harmless(
        "JCommander, missing",
        x -> JCommander.newBuilder().addObject(new Tool()).build().parse("--token"));
    password(
        "ProcessBuilder, shell line",
        x -> new ProcessBuilder("/no/such/env PGPASSWORD=" + x + " pg_dump shop").start());
    token(
        "ProcessBuilder, header",
        x -> new ProcessBuilder("/no/such/curl -H 'X-Auth-Token: " + x + "'").start());
    password(
        "ProcessBuilder, keytool",
        x -> new ProcessBuilder("/no/such/keytool -list -storepass " + x).start());
    password(
        "ProcessBuilder, environment",
        x -> new ProcessBuilder().environment().put("DB_PASSWORD", x + "\0"));
    harmless(
        "ProcessBuilder, key file",
        x -> new ProcessBuilder("/no/such/ssh -i /keys/" + x + " -p 22").start());
  }
}
