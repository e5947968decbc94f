package dev.mishap.vertx;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import dev.mishap.port.CauseChain;
import dev.mishap.port.ClientFaults;
import dev.mishap.port.HttpChannel;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import io.vertx.core.MultiMap;
import io.vertx.ext.web.FileUpload;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.HttpException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** Reads a request for Mishap. */
record RequestReader(RoutingContext context) implements HttpChannel.Request {
  @Override
  public String method() {
    return context.request().method().name();
  }

  @Override
  public String origin() {
    return context.request().scheme() + "://" + context.request().authority();
  }

  @Override
  public String rawPath() {
    return String.valueOf(context.request().path());
  }

  @Override
  public @Nullable String rawQuery() {
    return context.request().query();
  }

  @Override
  public List<String> headerNames() {
    return List.copyOf(context.request().headers().names());
  }

  @Override
  public List<String> headers(String name) {
    return context.request().headers().getAll(name);
  }

  @Override
  public String client() {
    return context.request().remoteAddress().hostAddress();
  }

  @Override
  public @Nullable String user() {
    return context.user() == null ? null : context.user().subject();
  }

  @Override
  public Map<String, List<String>> form() {
    return mapOf(context.request().formAttributes());
  }

  @Override
  public Map<String, List<String>> uploads() {
    return context.fileUploads().stream()
        .collect(groupingBy(FileUpload::name, mapping(FileUpload::fileName, toList())));
  }

  @Override
  public List<?> unwrapped() {
    return List.of(context);
  }

  /** Returns the channel for a failure with this status. A 500 only means that none was chosen. */
  HttpChannel channel(Throwable thrown, int status) {
    ClientFaults faults = new ClientFaults();
    faults.wholeBody(() -> context.body().isEmpty() ? null : context.body().buffer().getBytes());
    HttpChannel channel = HttpChannel.of(this).faults(faults);
    if (left(thrown, status)) {
      faults.reading(thrown);
    } else if (thrown instanceof WebSocketHandshakeException) {
      channel.status(400);
    } else if (context.response().ended() && thrown.getClass() == IOException.class) {
      // sendFile fails like this if its client leaves. That cannot be confirmed, so log the trace.
      channel.suggest((exception, rule) -> rule.status(400).trace(true));
    } else if (thrown instanceof HttpException own && status == 401 && own.getCause() != null) {
      // An authentication handler gives 401 even if its user store is down. Only the cause tells.
      Level level = CauseChain.of(own).find(IOException.class) != null ? Level.ERROR : Level.INFO;
      channel.suggest((exception, rule) -> rule.status(401).level(level).trace(true));
    } else if (thrown instanceof HttpException own && own.getStatusCode() == status) {
      channel.suggest((exception, rule) -> rule.status(status));
    } else if (thrown == context.failure() && status > 399 && status != 500) {
      channel.status(status);
    }
    return context.response().headWritten() ? channel.committed() : channel;
  }

  /** Whether the failure is that the client has left. 200 is BodyHandler's status for that. */
  boolean left(Throwable thrown, int status) {
    String type = CauseChain.of(thrown).root().getClass().getName();
    return context.response().closed()
        ? status == 200 || type.matches(".*(HttpClosed|StreamReset|ClosedChannel|VertxExc).*")
        : status == 200 && !context.request().isEnded();
  }

  /** Lists the methods of the routes for a path, which Vert.x does not tell an errorHandler. */
  static List<String> allowed(Router router, String mount, String path) {
    var methods = new TreeSet<String>();
    for (Route route : router.getRoutes()) {
      String regex = mount + (route.isRegexPath() ? route.getName() : ".*");
      if (route.getPath() != null) {
        String quoted = Pattern.quote(route.getPath().replaceFirst("/$", ""));
        regex = mount + quoted.replaceAll("(:+\\w+)+", "\\\\E[^/]+\\\\Q");
      }
      if (route.getSubRouter() != null) {
        methods.addAll(allowed(route.getSubRouter(), regex, path));
      } else if (route.methods() != null
          && path.matches(regex + (route.isExactPath() ? "/?" : ".*"))) {
        route.methods().forEach(method -> methods.add(method.name()));
      }
    }
    return List.copyOf(methods);
  }

  static Map<String, List<String>> mapOf(MultiMap values) {
    return values.names().stream().collect(Collectors.toMap(name -> name, values::getAll));
  }
}
