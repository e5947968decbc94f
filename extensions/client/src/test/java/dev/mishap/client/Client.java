package dev.mishap.client;

import com.fasterxml.jackson.databind.ObjectMapper;
import feign.Feign;
import feign.Request;
import feign.RequestLine;
import feign.Retryer;
import feign.hc5.ApacheHttp5Client;
import feign.jackson.JacksonDecoder;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.JettyClientHttpRequestFactory;
import org.springframework.http.client.ReactorClientHttpRequestFactory;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.http.client.reactive.ClientHttpConnector;
import org.springframework.http.client.reactive.JdkClientHttpConnector;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.WebClient;

/** Each client, on each of its usual transports. */
@SuppressWarnings({"deprecation", "removal"}) // RestTemplate is still widely used.
enum Client {
  JDK,
  JDK_ASYNC,
  REST_CLIENT_JDK,
  REST_CLIENT_APACHE,
  REST_CLIENT_NETTY,
  REST_CLIENT_JETTY,
  REST_TEMPLATE,
  WEB_CLIENT_NETTY,
  WEB_CLIENT_JDK,
  FEIGN,
  FEIGN_APACHE,
  FEIGN_OKHTTP;

  record Stock(int available) {}

  interface Inventory {
    @RequestLine("GET")
    Stock stock();
  }

  static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final org.eclipse.jetty.client.HttpClient JETTY =
      new org.eclipse.jetty.client.HttpClient();

  Stock get(String url, ProblemReader reader) throws Exception {
    return get(url, reader, Duration.ofSeconds(60));
  }

  /** Makes a call, as the library does by itself if the reader is null. */
  Stock get(String url, ProblemReader reader, Duration timeout) throws Exception {
    return switch (this) {
      case JDK, JDK_ASYNC -> new ObjectMapper().readValue(jdk(url, reader, timeout), Stock.class);
      case REST_CLIENT_JDK -> {
        var factory = new JdkClientHttpRequestFactory(HTTP);
        factory.setReadTimeout(timeout);
        yield restClient(factory, url, reader);
      }
      case REST_CLIENT_APACHE -> {
        try (var apache = HttpClients.custom().disableAutomaticRetries().build()) {
          var factory = new HttpComponentsClientHttpRequestFactory(apache);
          factory.setReadTimeout(timeout);
          yield restClient(factory, url, reader);
        }
      }
      case REST_CLIENT_NETTY -> {
        var factory = new ReactorClientHttpRequestFactory();
        factory.setReadTimeout(timeout);
        yield restClient(factory, url, reader);
      }
      case REST_CLIENT_JETTY -> {
        JETTY.start();
        var factory = new JettyClientHttpRequestFactory(JETTY);
        factory.setReadTimeout(timeout);
        yield restClient(factory, url, reader);
      }
      case REST_TEMPLATE -> {
        var factory = new SimpleClientHttpRequestFactory();
        factory.setReadTimeout(timeout);
        RestTemplate template = new RestTemplate(factory);
        if (reader != null) {
          template.setErrorHandler(new ProblemErrorHandler(reader));
        }
        yield template.getForObject(url, Stock.class);
      }
      case WEB_CLIENT_NETTY -> {
        var netty = reactor.netty.http.client.HttpClient.create().responseTimeout(timeout);
        yield webClient(new ReactorClientHttpConnector(netty), url, reader);
      }
      case WEB_CLIENT_JDK -> {
        var connector = new JdkClientHttpConnector(HTTP);
        connector.setReadTimeout(timeout);
        yield webClient(connector, url, reader);
      }
      case FEIGN -> feign(Feign.builder(), url, reader, timeout);
      case FEIGN_APACHE -> {
        try (var apache = HttpClients.custom().disableAutomaticRetries().build()) {
          yield feign(Feign.builder().client(new ApacheHttp5Client(apache)), url, reader, timeout);
        }
      }
      case FEIGN_OKHTTP ->
          feign(Feign.builder().client(new feign.okhttp.OkHttpClient()), url, reader, timeout);
    };
  }

  private String jdk(String url, ProblemReader reader, Duration timeout) throws Exception {
    HttpRequest request = HttpRequest.newBuilder(URI.create(url)).timeout(timeout).build();
    var text = BodyHandlers.ofString();
    if (this == JDK) {
      return (reader == null ? HTTP.send(request, text) : reader.send(HTTP, request, text)).body();
    }
    return (reader == null ? HTTP.sendAsync(request, text) : reader.sendAsync(HTTP, request, text))
        .get()
        .body();
  }

  private static Stock restClient(
      ClientHttpRequestFactory factory, String url, ProblemReader reader) {
    RestClient.Builder builder = RestClient.builder().requestFactory(factory);
    if (reader != null) {
      builder.apply(new RestClientProblems(reader));
    }
    return builder.build().get().uri(url).retrieve().body(Stock.class);
  }

  private static Stock webClient(ClientHttpConnector connector, String url, ProblemReader reader) {
    WebClient.Builder builder = WebClient.builder().clientConnector(connector);
    if (reader != null) {
      builder.apply(new WebClientProblems(reader));
    }
    return builder.build().get().uri(url).retrieve().bodyToMono(Stock.class).block();
  }

  private static Stock feign(
      Feign.Builder builder, String url, ProblemReader reader, Duration timeout) {
    if (reader != null) {
      builder.errorDecoder(new ProblemErrorDecoder(reader));
    }
    return builder
        .decoder(new JacksonDecoder())
        .retryer(Retryer.NEVER_RETRY)
        .options(new Request.Options(Duration.ofSeconds(60), timeout, false))
        .target(Inventory.class, url)
        .stock();
  }
}
