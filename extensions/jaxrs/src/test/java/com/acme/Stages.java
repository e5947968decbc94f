package com.acme;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import jakarta.annotation.Priority;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.ContextResolver;
import jakarta.ws.rs.ext.MessageBodyReader;
import jakarta.ws.rs.ext.ReaderInterceptor;
import jakarta.ws.rs.ext.ReaderInterceptorContext;
import jakarta.ws.rs.ext.WriterInterceptor;
import jakarta.ws.rs.ext.WriterInterceptorContext;
import java.io.IOException;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.List;
import java.util.zip.GZIPOutputStream;

/** Providers that throw where the headers Fail-In and Fail-With say. */
public final class Stages {
  private Stages() {}

  public static List<Object> all() {
    return List.of(
        new First(),
        new Request(),
        new Reply(),
        new Cors(),
        new Reading(),
        new Writing(),
        new Json(),
        new OrderText());
  }

  private static void failIf(String stage, MultivaluedMap<String, String> headers) {
    if (stage.equals(headers.getFirst("Fail-In"))) {
      throw Failures.raise(headers.getFirst("Fail-With"));
    }
  }

  /** Runs before matching. */
  @PreMatching
  public static final class First implements ContainerRequestFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      if ("writer-interceptor".equals(request.getHeaderString("Fail-In"))) {
        request.setProperty("fail", request.getHeaderString("Fail-With"));
      }
      if (request.getHeaderString("Accept-Encoding") != null) {
        request.setProperty("gzip", true);
      }
      String upload = request.getHeaderString("Upload-Fails-With");
      if (upload != null) {
        request.setEntityStream(
            new InputStream() {
              @Override
              public int read() {
                throw Failures.raise(upload);
              }

              @Override
              public int read(byte[] bytes, int offset, int length) {
                return read();
              }
            });
      }
      failIf("pre-matching", request.getHeaders());
    }
  }

  /** Runs after matching. */
  public static final class Request implements ContainerRequestFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      failIf("request-filter", request.getHeaders());
    }
  }

  /** Fails on the answer to its own failure too. */
  @Priority(Priorities.USER)
  public static final class Reply implements ContainerResponseFilter {
    @Override
    public void filter(ContainerRequestContext request, ContainerResponseContext response) {
      failIf("response-filter", request.getHeaders());
    }
  }

  /** Runs after the filter that fails. */
  @Priority(Priorities.HEADER_DECORATOR)
  public static final class Cors implements ContainerResponseFilter {
    @Override
    public void filter(ContainerRequestContext request, ContainerResponseContext response) {
      response.getHeaders().add("Access-Control-Allow-Origin", "*");
    }
  }

  /** Stands around each reader. */
  public static final class Reading implements ReaderInterceptor {
    @Override
    public Object aroundReadFrom(ReaderInterceptorContext context) throws IOException {
      failIf("reader-interceptor", context.getHeaders());
      return context.proceed();
    }
  }

  /** Stands around each writer. */
  public static final class Writing implements WriterInterceptor {
    @Override
    public void aroundWriteTo(WriterInterceptorContext context) throws IOException {
      if (context.getProperty("fail") instanceof String name) {
        throw Failures.raise(name);
      }
      if (context.getProperty("gzip") != null) {
        context.getHeaders().putSingle("Content-Encoding", "gzip");
        GZIPOutputStream zipped = new GZIPOutputStream(context.getOutputStream());
        context.setOutputStream(zipped);
        context.proceed();
        zipped.finish();
      } else {
        context.proceed();
      }
    }
  }

  /** The application's JSON is in snake case. */
  public static final class Json implements ContextResolver<ObjectMapper> {
    private final ObjectMapper mapper =
        new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);

    @Override
    public ObjectMapper getContext(Class<?> type) {
      return mapper;
    }
  }

  /** Reads an order without Jackson. */
  @Consumes("text/x-order")
  public static final class OrderText implements MessageBodyReader<Orders.Order> {
    @Override
    public boolean isReadable(Class<?> type, Type generic, Annotation[] all, MediaType media) {
      return type == Orders.Order.class;
    }

    @Override
    public Orders.Order readFrom(
        Class<Orders.Order> type,
        Type generic,
        Annotation[] all,
        MediaType media,
        MultivaluedMap<String, String> headers,
        InputStream body) {
      Orders.Order order = new Orders.Order();
      order.secretNumber = "918273";
      order.orderLines = List.of(new Orders.Line());
      return order;
    }
  }
}
