package com.acme.contract;

import dev.mishap.Mishap;
import dev.mishap.jaxrs.MishapFeature;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import jakarta.ws.rs.ext.MessageBodyReader;
import java.io.IOException;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.net.URI;
import org.glassfish.jersey.grizzly2.httpserver.GrizzlyHttpServerFactory;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.server.ServerProperties;
import org.jboss.resteasy.core.ResteasyDeploymentImpl;
import org.jboss.resteasy.core.providerfactory.ResteasyProviderFactoryImpl;
import org.jboss.resteasy.plugins.server.servlet.HttpServlet30Dispatcher;
import org.jboss.resteasy.spi.ResteasyDeployment;

/** The shop as a resource, without the servlet filter. */
@Path("/")
public final class OnJakartaRest {
  @GET
  @Path("shop/{name}")
  public Response reply(@PathParam("name") String name) {
    Shop.Reply reply = Shop.reply(name);
    Response.ResponseBuilder response = Response.status(reply.status());
    reply.headers().forEach(response::header);
    StreamingOutput entity =
        body -> {
          try (body) {
            reply.writeTo(body);
          }
        };
    return response.entity(entity).build();
  }

  @POST
  @Path("upload")
  public void upload(InputStream body) throws IOException {
    Shop.UPLOADS.release();
    body.readAllBytes();
  }

  @POST
  @Path("orders")
  @Consumes("application/json")
  public void place(Orders.Order order) throws IOException {
    Orders.place(order);
  }

  /** Stands for Jackson's provider, of which each implementation has its own. */
  public static final class OrderReader implements MessageBodyReader<Orders.Order> {
    @Override
    public boolean isReadable(Class<?> type, Type generic, Annotation[] marks, MediaType media) {
      return type == Orders.Order.class;
    }

    @Override
    public Orders.Order readFrom(
        Class<Orders.Order> type,
        Type generic,
        Annotation[] marks,
        MediaType media,
        MultivaluedMap<String, String> headers,
        InputStream body)
        throws IOException {
      return Orders.JSON.readValue(body, type);
    }
  }

  /** On Grizzly. */
  static final class Jersey {
    static int start(Mishap mishap) {
      ResourceConfig config =
          new ResourceConfig(OnJakartaRest.class, OrderReader.class)
              .property(ServerProperties.WADL_FEATURE_DISABLE, true)
              .register(new MishapFeature(mishap));
      return GrizzlyHttpServerFactory.createHttpServer(URI.create("http://127.0.0.1:0/"), config)
          .getListener("grizzly")
          .getPort();
    }
  }

  /** On Tomcat. */
  static final class Resteasy {
    static int start(Mishap mishap) throws Exception {
      ResteasyDeployment deployment = new ResteasyDeploymentImpl();
      deployment.setProviderFactory(new ResteasyProviderFactoryImpl());
      deployment.getActualResourceClasses().add(OnJakartaRest.class);
      deployment.getProviders().add(new MishapFeature(mishap));
      deployment.getActualProviderClasses().add(OrderReader.class);
      deployment.start();
      return OnServlet.tomcat(
          (classes, context) -> {
            context.setAttribute(ResteasyDeployment.class.getName(), deployment);
            context.addServlet("rest", new HttpServlet30Dispatcher()).addMapping("/*");
          });
    }
  }
}
