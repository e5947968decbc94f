package com.acme;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.ws.rs.FormParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.client.Client;
import jakarta.ws.rs.client.ClientBuilder;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.container.CompletionCallback;
import jakarta.ws.rs.container.Suspended;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import jakarta.ws.rs.sse.Sse;
import jakarta.ws.rs.sse.SseEventSink;
import java.io.IOException;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.LoggerFactory;

/** Resources that work, or fail as they are told. */
@Path("/")
@Produces("text/plain")
public class Shop {
  /** The number of tasks that are still running, though their caller may have its answer. */
  public static final AtomicInteger BUSY = new AtomicInteger();

  private static final Executor POOL =
      task -> {
        BUSY.incrementAndGet();
        new Thread(
                () -> {
                  try {
                    task.run();
                  } finally {
                    BUSY.decrementAndGet();
                  }
                })
            .start();
      };
  private static final Client CLIENT = ClientBuilder.newClient();
  public static final Queue<AsyncResponse> PARKED = new ConcurrentLinkedQueue<>();
  public static final Queue<String> COMPLETIONS = new ConcurrentLinkedQueue<>();

  @HeaderParam("Fail-In")
  public String stage;

  @HeaderParam("Fail-With")
  public String failure;

  @POST
  @Path("echo")
  public String echo(String text) {
    if ("resource".equals(stage)) {
      throw Failures.raise(failure);
    }
    return text;
  }

  @GET
  @Path("throw/{name}")
  public String raise(@PathParam("name") String name) {
    throw Failures.raise(name);
  }

  @Path("locator")
  public Shop locator() {
    throw Failures.raise(failure);
  }

  @POST
  @Path("stream")
  public StreamingOutput stream(@QueryParam("bytes") int bytes) {
    String name = failure;
    return out -> {
      out.write("x".repeat(bytes).getBytes(UTF_8));
      if (bytes > 1000) {
        out.flush();
      }
      if (name != null) {
        throw Failures.raise(name);
      }
    };
  }

  @GET
  @Path("endless")
  public StreamingOutput endless() {
    return out -> {
      while (true) {
        out.write(new byte[8192]);
      }
    };
  }

  @POST
  @Path("late-stream")
  public void lateStream(@Suspended AsyncResponse response) {
    StreamingOutput body = stream(100_000);
    POOL.execute(() -> response.resume(Response.ok(body).build()));
  }

  @GET
  @Path("events")
  @Produces(MediaType.SERVER_SENT_EVENTS)
  public void events(@Context SseEventSink sink, @Context Sse sse) throws IOException {
    sink.send(sse.newEvent("first")).toCompletableFuture().join();
    sink.close();
  }

  @POST
  @Path("broken-events")
  @Produces(MediaType.SERVER_SENT_EVENTS)
  public void brokenEvents(@Context SseEventSink sink, @Context Sse sse) {
    sink.send(sse.newEvent("first")).toCompletableFuture().join();
    throw Failures.raise("bug");
  }

  @POST
  @Path("resume")
  public void resume(@Suspended AsyncResponse response) {
    String name = failure;
    POOL.execute(
        () -> {
          if (name == null) {
            response.resume("resumed");
          } else {
            response.resume(Failures.named(name));
          }
        });
  }

  @GET
  @Path("callback/{name}")
  public void callback(@PathParam("name") String name, @Suspended AsyncResponse response) {
    response.register(
        (CompletionCallback) thrown -> COMPLETIONS.add(thrown == null ? "nothing" : "a failure"));
    POOL.execute(() -> response.resume(Failures.named(name)));
  }

  @POST
  @Path("suspend")
  public void suspend(@Suspended AsyncResponse response) {
    throw Failures.raise(failure);
  }

  @POST
  @Path("stage")
  public CompletionStage<String> stage() {
    String name = failure;
    // It is never done before it is returned, as the implementations treat that differently.
    return new CompletableFuture<>() {
      @Override
      public CompletableFuture<String> whenComplete(
          java.util.function.BiConsumer<? super String, ? super Throwable> action) {
        CompletableFuture<String> next = super.whenComplete(action);
        var unused =
            completeAsync(
                () -> {
                  if (name != null) {
                    throw Failures.raise(name);
                  }
                  return "staged";
                },
                POOL);
        return next;
      }
    };
  }

  @POST
  @Path("failed-stage")
  public CompletionStage<String> failedStage() {
    return CompletableFuture.failedFuture(Failures.named(failure));
  }

  @GET
  @Path("timeout")
  public void timeout(@Suspended AsyncResponse response) {
    response.setTimeout(10, TimeUnit.MILLISECONDS);
  }

  @GET
  @Path("park")
  public void park(@Suspended AsyncResponse response) {
    PARKED.add(response);
  }

  @GET
  @Path("wake")
  public String wake() {
    PARKED.remove().resume("woken");
    throw Failures.raise("ruled");
  }

  @GET
  @Path("number")
  public String number(@QueryParam("n") int n, @HeaderParam("Count") int count) {
    return "number " + (n + count);
  }

  @GET
  @Path("status/{status}")
  public Response status(@PathParam("status") int status, @QueryParam("body") String body) {
    return Response.status(status)
        .entity(body)
        .header("Downstream", "yes")
        .header("Retry-After", "7")
        .build();
  }

  @GET
  @Path("unwritable")
  @Produces("image/png")
  public Shop unwritable() {
    return this;
  }

  @POST
  @Path("login")
  public String login(
      @FormParam("password") String password,
      @HeaderParam("X-Api-Key") String key,
      @QueryParam("token") String token) {
    throw new IllegalStateException("Refused " + password + " and " + key + " and " + token);
  }

  @GET
  @Path("logged/{word}")
  public String logged(@PathParam("word") String word) {
    LoggerFactory.getLogger("breadcrumbs").info("saw {}", word);
    throw Failures.raise("bug");
  }

  @GET
  @Path("logged-async/{word}")
  public void loggedAsync(@PathParam("word") String word, @Suspended AsyncResponse response) {
    LoggerFactory.getLogger("breadcrumbs").info("saw {}", word);
    POOL.execute(() -> response.resume(Failures.named("bug")));
  }

  @GET
  @Path("call/sync")
  public String call(@QueryParam("url") String url) {
    return CLIENT.target(url).request().get(String.class);
  }

  @GET
  @Path("call/future")
  public String callAndWait(@QueryParam("url") String url) throws Exception {
    return CLIENT.target(url).request().async().get(String.class).get();
  }

  @GET
  @Path("call/rx")
  public CompletionStage<String> callLater(@QueryParam("url") String url) {
    return CLIENT.target(url).request().rx().get(String.class);
  }

  @GET
  @Path("call/resume")
  public void callAndResume(@QueryParam("url") String url, @Suspended AsyncResponse response) {
    POOL.execute(
        () -> {
          try {
            response.resume(call(url));
          } catch (RuntimeException e) {
            response.resume(e);
          }
        });
  }

  @GET
  @Path("call/unreadable")
  public String callForJson(@QueryParam("url") String url) {
    return CLIENT.target(url).request().get(Shop.class).stage;
  }

  @GET
  @Path("call/translated")
  public CompletionStage<String> callAndTranslate(@QueryParam("url") String url) {
    return callLater(url)
        .exceptionally(
            thrown -> {
              throw new NotFoundException();
            });
  }
}
