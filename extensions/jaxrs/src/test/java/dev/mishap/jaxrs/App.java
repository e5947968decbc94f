package dev.mishap.jaxrs;

import com.acme.Failures;
import com.acme.Mappers;
import com.acme.Orders;
import com.acme.Shop;
import com.acme.Stages;
import dev.mishap.Flow;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.Stage;
import dev.mishap.web.MishapFilter;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The ways in which the test application is set up. */
enum App {
  /** The feature, and one narrow mapper. */
  PLAIN,
  WITHOUT_FEATURE,
  /** Also a mapper for Throwable. */
  WIDE_MAPPER,
  WIDE_MAPPER_WITHOUT_FEATURE,
  DEBUG,
  /** Also the servlet filter. */
  FILTERED,
  /** As on an implementation that the feature does not know. */
  UNKNOWN_IMPLEMENTATION;

  static Set<Class<?>> resources() {
    return Set.of(Shop.class, Orders.class);
  }

  Mishap mishap() {
    return Mishap.builder()
        .set("mishap.debug", Boolean.toString(this == DEBUG))
        .set("mishap.storm.traces", "100000")
        .set("mishap.pages.container", "451")
        .on(
            Failures.OrderNotFound.class,
            rule -> rule.status(404).code("order.missing").exposeMessage())
        // The narrow mapper answers most of these, and the log must say what it sent.
        .on(
            Failures.Mapped.class,
            rule ->
                rule.compute(
                    (thrown, own) -> {
                      if (thrown.status == 503) {
                        own.status(404);
                      }
                    }))
        .on(Failures.SignedOut.class, rule -> rule.redirect("/login"))
        .on(Failures.Closed.class, rule -> rule.status(503).forward("/page"))
        .push(
            Stage.CLASSIFY,
            incident -> {
              String trace = incident.channel().header("Trace");
              if (trace != null) {
                incident.setTraceId(trace);
              }
              return Flow.CONTINUE;
            })
        .on(ArithmeticException.class, rule -> rule.status(451))
        .build();
  }

  List<Object> providers() {
    List<Object> providers = new ArrayList<>(Stages.all());
    providers.add(new Mappers.Narrow());
    if (this == WIDE_MAPPER || this == WIDE_MAPPER_WITHOUT_FEATURE) {
      providers.add(new Mappers.Wide());
    }
    if (this == UNKNOWN_IMPLEMENTATION) {
      providers.add(new Disguised(new MishapFeature(mishap())));
    } else if (this != WITHOUT_FEATURE && this != WIDE_MAPPER_WITHOUT_FEATURE) {
      providers.add(new MishapFeature(mishap()));
    }
    return providers;
  }

  void deploy(ServletContext context) {
    if (this == FILTERED) {
      new MishapFilter(mishap()).register(context);
    }
    Set<Class<?>> resources = new LinkedHashSet<>(resources());
    resources.add(Direct.class);
    ServletRegistration.Dynamic rest =
        context.addServlet(
            "rest", Implementation.present().servlet(context, resources, providers()));
    rest.setAsyncSupported(true);
    rest.setLoadOnStartup(1);
    rest.addMapping("/*");
    context.addServlet("plain", new Plain()).addMapping("/servlet/*", "/page");
  }

  /** Throws what the resources do, and is the application's error page. */
  private static final class Plain extends HttpServlet {
    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      if (request.getPathInfo() != null) {
        throw Failures.raise(request.getPathInfo().substring(1));
      }
      response.setContentType("text/html");
      response
          .getWriter()
          .print("page of " + ((Outcome) request.getAttribute(Outcome.class.getName())).id());
    }
  }

  /** Uses the servlet response before it fails. */
  @Path("direct")
  public static final class Direct {
    @POST
    public String write(@Context HttpServletResponse response, @QueryParam("commit") boolean commit)
        throws IOException {
      response.setHeader("Content-Disposition", "attachment");
      response.addHeader("Set-Cookie", "kept=1");
      response.getWriter().print("half");
      if (commit) {
        response.flushBuffer();
      }
      throw Failures.raise("bug");
    }

    @GET
    public int divide(@QueryParam("by") int by) {
      return 1 / by;
    }
  }

  /** Hides from a feature which implementation configures it. */
  public static final class Disguised implements Feature {
    private final Feature feature;

    Disguised(Feature feature) {
      this.feature = feature;
    }

    @Override
    public boolean configure(FeatureContext context) {
      return feature.configure(
          (FeatureContext)
              Proxy.newProxyInstance(
                  App.class.getClassLoader(),
                  new Class<?>[] {FeatureContext.class},
                  (proxy, method, arguments) -> method.invoke(context, arguments)));
    }
  }
}
