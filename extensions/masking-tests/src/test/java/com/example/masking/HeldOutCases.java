package com.example.masking;

import static com.example.masking.Databases.run;
import static com.example.masking.RetiredCases.answer;
import static com.example.masking.RetiredCases.batch;
import static com.example.masking.RetiredCases.binder;
import static com.example.masking.RetiredCases.environment;
import static com.example.masking.RetiredCases.pool;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.auth0.jwt.JWT;
import com.auth0.jwt.algorithms.Algorithm;
import com.beust.jcommander.JCommander;
import com.beust.jcommander.Parameter;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.xml.XmlMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.google.gson.Gson;
import com.google.gson.JsonParser;
import com.mongodb.ConnectionString;
import com.nimbusds.jose.jwk.JWK;
import com.rabbitmq.client.ConnectionFactory;
import com.typesafe.config.ConfigFactory;
import io.lettuce.core.RedisURI;
import java.math.BigInteger;
import java.net.URI;
import java.net.URLDecoder;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import okhttp3.Headers;
import org.apache.hc.client5.http.classic.methods.HttpPost;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.bson.Document;
import org.jooq.impl.DSL;
import org.json.JSONObject;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.support.BeanDefinitionBuilder;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseCookie;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.web.client.RestClient;
import org.yaml.snakeyaml.Yaml;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.json.JsonMapper;

/**
 * The cases behind the manual's figures. They were written after the masking, and measured once. If
 * you change the masking for one of them, retire them all and write new ones.
 */
// Each call is made only to see it throw.
@SuppressWarnings({"CheckReturnValue", "DistinctVarargsChecker"})
final class HeldOutCases extends Cases {
  enum Plan {
    FREE,
    PAID
  }

  record Webhook(URI url, Instant secret, char passcode, Plan plan, List<Integer> recoveryCodes) {}

  record Smtp(String user, String password) {}

  public static class Vault {
    public UUID accessToken;
    public long cardNumber;
    public int retries;
    public Smtp smtp;
    public boolean clientSecret;

    public void setAccessToken(UUID accessToken) {
      this.accessToken = accessToken;
    }
  }

  static class Deploy {
    @Option(names = "--access-token")
    UUID token;

    @Option(names = "--db-password")
    char password;

    @Option(names = "--retries")
    @Parameter(names = "--retries")
    int retries;

    @Parameter(names = "-otp")
    long otp;

    @Parameters(paramLabel = "PIN", arity = "0..1")
    byte pin;
  }

  HeldOutCases(Databases databases) {
    databases(databases);
    documents();
    settings();
    clients();
    commands();
  }

  private void databases(Databases db) {
    String table =
        "create table if not exists client (id int primary key, client_secret varchar(40) unique, refresh_token uuid, cvv smallint, label varchar(4))";
    for (String url : List.of(db.postgres, db.h2, db.maria)) {
      String name = url.substring(5, url.indexOf(':', 5)) + ", ";
      Case.Call sql =
          statement -> {
            run(url, table);
            run(url, "delete from client");
            run(url, statement);
          };
      password(
          name + "two rows",
          x ->
              sql.run(
                  "insert into client (id, client_secret) values (1, '#'), (2, '#')"
                      .replace("#", x)));
      token(
          name + "no UUID",
          x -> sql.run("insert into client (id, refresh_token) values (1, 'z" + x + "')"));
      token(
          name + "no list of columns",
          x -> sql.run("insert into client values (null, '" + x + "', null, 1, 'a')"));
      harmless(
          name + "long label",
          x ->
              sql.run(
                  "insert into client (id, client_secret, label) values (1, null, '" + x + "')"));
      harmless(
          name + "same id",
          x -> sql.run("insert into client (id, cvv) values (1, null), (1, null)"));
      harmless(
          name + "same column", x -> sql.run("alter table client add column client_secret int"));
    }
    pin(
        "H2, small number",
        x -> run(db.h2, "insert into client (id, cvv) values (9, ?)", Integer.valueOf(x)));
    password("PostgreSQL, batch too long", x -> batch(db.postgres, "password", x));
    password(
        "PostgreSQL, open quote", x -> run(db.postgres, "alter role shop with password '" + x));
    password(
        "PostgreSQL, function",
        x ->
            run(
                db.postgres,
                "select crypt('" + x + "', password) from account where" + " name = 'ada"));
    password(
        "SQLite, no quotes", x -> run(db.sqlite, "select 1 from account where password = " + x));
    harmless("SQLite, no table", x -> run(db.sqlite, "select * from oauth_tokens"));
    token("HSQLDB, no table", x -> run(db.hsql, "delete from tokens where token = '" + x + "'"));
    harmless(
        "HSQLDB, parameter", x -> run(db.hsql, "update account set password = ? where id = ?"));
    NamedParameterJdbcTemplate jdbc =
        new NamedParameterJdbcTemplate(new DriverManagerDataSource(db.h2));
    pin(
        "JdbcTemplate, named",
        x -> jdbc.update("insert into account (pin) values (:pin)", Map.of("pin", x + "-")));
    harmless(
        "JdbcTemplate, missing",
        x -> jdbc.update("update account set password = :password", Map.of()));
    password(
        "jOOQ, PostgreSQL",
        x -> {
          try (var jooq = DSL.using(db.postgres)) {
            jooq.insertInto(DSL.table("account"))
                .set(DSL.field("password"), (Object) DSL.inline(x))
                .execute();
          }
        });
    password(
        "Hibernate, syntax",
        x ->
            db.hibernate.inTransaction(
                session ->
                    session.createMutationQuery("update Member set password = '" + x + "' where")));
    harmless(
        "Hibernate, unknown parameter",
        x ->
            db.hibernate.inTransaction(
                session ->
                    session
                        .createSelectionQuery("from Member where apiKey = :apiKey", Object.class)
                        .setParameter("token", x)));
    password("Hikari, Oracle", x -> pool("jdbc:oracle:thin:shop/" + x + "@" + CLOSED + "/shop"));
    password(
        "Hikari, SQL Server",
        x -> pool("jdbc:sqlserver://" + CLOSED + ";user=shop;trustStorePassword=" + x));
    harmless("Hikari, no driver", x -> pool("jdbc:db2://" + CLOSED + "/" + x));
  }

  private void documents() {
    JsonMapper three = new JsonMapper();
    ObjectMapper two = new ObjectMapper();
    token("Jackson 3, instant", x -> three.readValue(json("{'secret': '#'}", x), Webhook.class));
    password(
        "Jackson 3, character", x -> three.readValue(json("{'passcode': '#'}", x), Webhook.class));
    pin(
        "Jackson 3, codes",
        x -> three.readValue(json("{'recoveryCodes': ['#-a']}", x), Webhook.class));
    password(
        "Jackson 3, address",
        x -> three.readValue(json("{'url': 'https://app:#@a b'}", x), Webhook.class));
    harmless(
        "Jackson 3, plan",
        x -> three.readValue(json("{'passcode': 'a', 'plan': '#'}", x), Webhook.class));
    harmless(
        "Jackson 3, object",
        x -> three.readValue(json("{'secret': {'a': '#'}}", x), Webhook.class));
    password("Jackson 2, flag", x -> two.readValue(json("{'clientSecret': '#'}", x), Vault.class));
    password("Jackson 2, login", x -> two.readValue(json("{'smtp': 'ada:#'}", x), Vault.class));
    token("Jackson 2, form", x -> two.readTree("access_token=" + x));
    harmless(
        "Jackson 2, retries",
        x -> two.readValue(json("{'accessToken': null, 'retries': '#'}", x), Vault.class));
    harmless("Jackson 2, slip", x -> two.readValue(json("{'access_token': '#'}", x), Vault.class));
    token(
        "Jackson's XML, attribute",
        x -> new XmlMapper().readValue("<v accessToken='" + x + "'/>", Vault.class));
    password(
        "Jackson's YAML, brace",
        x -> new YAMLMapper().readTree("smtp:\n  password: {" + x + "\n  user: a"));
    harmless(
        "Jackson's YAML, retries", x -> new YAMLMapper().readValue("retries: " + x, Vault.class));
    pin("Gson, long", x -> new Gson().fromJson(json("{'cardNumber': '# #'}", x), Vault.class));
    token(
        "Gson, element",
        x ->
            JsonParser.parseString(json("{'token': '#'}", x))
                .getAsJsonObject()
                .get("token")
                .getAsLong());
    harmless(
        "Gson, string",
        x -> new Gson().fromJson(json("{'smtp': {'password': {}}}", x), Vault.class));
    password("org.json, flag", x -> new JSONObject().put("secret", x).getBoolean("secret"));
    harmless("org.json, retries", x -> new JSONObject().put("retries", x).getInt("retries"));
    token("SnakeYAML, bean", x -> new Yaml().loadAs("retries: 1\naccessToken: " + x, Vault.class));
    password("SnakeYAML, tag", x -> new Yaml().load("pass: !" + x + " a"));
    harmless("SnakeYAML, unknown", x -> new Yaml().loadAs("tokenUrl: " + x, Vault.class));
    harmless("SnakeYAML, list", x -> new Yaml().load("secrets:\n  - name: a\n name: " + x));
    token("BSON, id", x -> Document.parse(json("{'token': {'$oid': 1}, 'a': #}", "t" + x)));
    harmless("BSON, type", x -> new Document("password", x).getInteger("password"));
    token("BigInteger", x -> new BigInteger(x, 16));
    harmless("URLDecoder", x -> URLDecoder.decode("token=%zz", UTF_8));
    harmless(
        "Cipher",
        x ->
            Cipher.getInstance("AES")
                .init(Cipher.ENCRYPT_MODE, new SecretKeySpec(x.getBytes(UTF_8), "AES")));
    password("Set.of", x -> Set.of(new Smtp("ada", x), new Smtp("ada", x)));
    harmless("Map.of", x -> Map.of("password", 1, String.join("", "pass", "word"), 2));
  }

  private void settings() {
    token(
        "Spring, bean",
        x -> {
          DefaultListableBeanFactory beans = new DefaultListableBeanFactory();
          beans.registerBeanDefinition(
              "vault",
              BeanDefinitionBuilder.rootBeanDefinition(Vault.class)
                  .addPropertyValue("accessToken", x)
                  .getBeanDefinition());
          beans.getBean("vault");
        });
    harmless("Spring, no bean", x -> new DefaultListableBeanFactory().getBean("jwtTokenSigner"));
    harmless(
        "Spring, no setter",
        x -> new DirectFieldAccessor(new Vault()).setPropertyValue("password", x));
    password(
        "Spring, flag",
        x -> new DirectFieldAccessor(new Vault()).setPropertyValue("clientSecret", x));
    harmless(
        "Spring, retries",
        x -> new DirectFieldAccessor(new Vault()).setPropertyValue("retries", x));
    password(
        "Spring, expression in a value",
        x -> new SpelExpressionParser().parseExpression("a" + x.replaceAll("\\W", "")).getValue());
    harmless(
        "Spring, circular",
        x -> environment("jwt.secret", "${jwt.secret}").getProperty("jwt.secret"));
    token("Boot, instant", x -> binder("hook.secret", x).bind("hook", Webhook.class));
    password(
        "Boot, object",
        x -> binder("spring.mail.credentials", x).bind("spring.mail.credentials", Smtp.class));
    harmless("Boot, plan", x -> binder("hook.plan", x).bind("hook", Webhook.class));
    harmless(
        "Boot, session",
        x ->
            binder("server.servlet.session.timeout", x)
                .bind("server.servlet.session.timeout", Duration.class));
    password(
        "HOCON, substitution",
        x ->
            ConfigFactory.parseString("db.password = ${" + x.replaceAll("\\W", "") + "}")
                .resolve());
    harmless(
        "HOCON, duration",
        x -> ConfigFactory.parseString("session.timeout = " + x).getDuration("session.timeout"));
    harmless(
        "HOCON, null", x -> ConfigFactory.parseString("jwt.secret = null").getString("jwt.secret"));
    password(
        "Kafka, choice",
        x ->
            new ConfigDef()
                .define(
                    "basic.auth.user.info", ConfigDef.Type.BOOLEAN, ConfigDef.Importance.LOW, "")
                .parse(Map.of("basic.auth.user.info", "ada:" + x)));
    password(
        "Kafka, list",
        x ->
            new AdminClientConfig(
                Map.of(
                    "sasl.jaas.config",
                    List.of("a.Module required username=\"a\" password=\"" + x + "\";"))));
    harmless("Kafka, serializer", x -> new ProducerConfig(Map.of("key.serializer", x)));
    harmless(
        "Kafka, handler",
        x ->
            new AdminClientConfig(
                Map.of("sasl.login.callback.handler.class", "com.acme.TokenHandler")));
  }

  private void clients() {
    token(
        "RestClient, echoed form",
        x -> answer("Could not parse grant_type=refresh_token&refresh_token=" + x));
    token(
        "RestClient, echoed XML",
        x -> answer("<Error><Code>InvalidToken</Code><Token-0>" + x + "</Token-0></Error>"));
    token("RestClient, unknown key", x -> answer(json("{'detail': 'The key # is not known'}", x)));
    harmless(
        "RestClient, scope",
        x ->
            answer(
                json("{'error': 'insufficient_scope', 'token_type': 'Bearer', 'trace': '#'}", x)));
    harmless(
        "RestClient, policy",
        x -> answer(json("{'errors': {'password': ['is too short']}, 'id': '#'}", x)));
    token(
        "RestClient, address",
        x ->
            RestClient.create()
                .get()
                .uri(URI.create("ws://" + CLOSED + "/feed?api_key=" + x + " ")));
    token("Spring, cookie", x -> ResponseCookie.from("remember-me=" + x, "a").build());
    harmless("Spring, user's name", x -> new HttpHeaders().setBasicAuth("a:b", x));
    token(
        "JDK's client, Basic",
        x -> HttpRequest.newBuilder().header("Proxy-Authorization", "Basic " + x + "\r\n"));
    token("JDK's client, signature", x -> HttpRequest.newBuilder().header("X-Signature", x + "\n"));
    password(
        "JDK's client, host",
        x -> HttpRequest.newBuilder(URI.create("http://app:" + x + "@no_host/")));
    harmless(
        "JDK's client, method",
        x -> HttpRequest.newBuilder().method(x + " ", HttpRequest.BodyPublishers.noBody()));
    token("OkHttp, line", x -> new Headers.Builder().add("X-Vault-Token " + x));
    token(
        "OkHttp, subscription",
        x -> new Headers.Builder().add("Ocp-Apim-Subscription-Key", x + "\n"));
    harmless("OkHttp, request id", x -> new Headers.Builder().add("X-Request-Id", x + "\n"));
    token(
        "Apache's client, signed",
        x -> new HttpPost("http://" + CLOSED + "/a b?X-Amz-Signature=" + x));
    harmless(
        "Apache's client, page",
        x -> new HttpPost("http://" + CLOSED + "/password/reset?order=" + x + "&a b"));
    password(
        "Lettuce, sentinel",
        x -> RedisURI.create("redis-sentinel://" + x + "@" + CLOSED + "/0 #a"));
    harmless("Lettuce, database", x -> RedisURI.create("redis://" + CLOSED + "/" + x));
    password(
        "MongoDB, no value",
        x -> new ConnectionString("mongodb://" + CLOSED + "/?proxyPassword=a&" + x));
    harmless(
        "MongoDB, mechanism",
        x -> new ConnectionString("mongodb://a:b@" + CLOSED + "/?authMechanism=" + x));
    password(
        "RabbitMQ, percent",
        x -> new ConnectionFactory().setUri("amqps://app:%" + x + "%@" + CLOSED));
    harmless("RabbitMQ, scheme", x -> new ConnectionFactory().setUri("http://" + CLOSED + "/" + x));
    harmless(
        "java-jwt, expired",
        x ->
            JWT.require(Algorithm.none())
                .build()
                .verify(JWT.create().withExpiresAt(Instant.EPOCH).sign(Algorithm.none())));
    harmless(
        "java-jwt, issuer",
        x ->
            JWT.require(Algorithm.none())
                .withIssuer("a")
                .build()
                .verify(JWT.create().withIssuer(x).sign(Algorithm.none())));
    harmless("Nimbus, key type", x -> JWK.parse(json("{'kty': '#'}", x)));
  }

  private void commands() {
    token("picocli, UUID", x -> new CommandLine(new Deploy()).parseArgs("--access-token", x));
    password(
        "picocli, character", x -> new CommandLine(new Deploy()).parseArgs("--db-password=" + x));
    pin("picocli, positional", x -> new CommandLine(new Deploy()).parseArgs(x));
    password("picocli, short option", x -> new CommandLine(new Deploy()).parseArgs("1", "-p", x));
    harmless(
        "picocli, retries",
        x -> new CommandLine(new Deploy()).parseArgs("--db-password=a", "--retries", x));
    harmless(
        "picocli, unknown flag",
        x -> new CommandLine(new Deploy()).parseArgs("--password-stdin", "--verbose"));
    pin(
        "JCommander, long",
        x -> JCommander.newBuilder().addObject(new Deploy()).build().parse("-otp", x + "."));
    harmless(
        "JCommander, retries",
        x -> JCommander.newBuilder().addObject(new Deploy()).build().parse("--retries", x));
    token(
        "ProcessBuilder, git",
        x -> new ProcessBuilder("/no/such/git clone https://oauth2:" + x + "@" + CLOSED).start());
    password(
        "ProcessBuilder, docker",
        x -> new ProcessBuilder("/no/such/docker login -u ada -p " + x).start());
    token("ProcessBuilder, vault", x -> new ProcessBuilder("/no/such/vault login " + x).start());
    password(
        "ProcessBuilder, property",
        x -> new ProcessBuilder("/no/such/java -Dtrust.password=" + x).start());
    harmless(
        "ProcessBuilder, kubectl",
        x -> new ProcessBuilder("/no/such/kubectl get secret " + x).start());
  }
}
