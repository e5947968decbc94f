package dev.mishap.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.samskivert.mustache.Mustache;
import dev.mishap.Mishap;
import dev.mishap.Registration;
import dev.mishap.exception.TechnicalException;
import dev.mishap.testing.ChildJvm;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.ref.WeakReference;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.catalina.Context;
import org.apache.catalina.WebResourceRoot;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.startup.Tomcat;
import org.apache.catalina.webresources.DirResourceSet;
import org.apache.catalina.webresources.FileResourceSet;
import org.apache.catalina.webresources.StandardRoot;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Redeploys an application that has its own copy of Mishap, on threads that outlive it. */
@Tag("ci")
class RedeployTest {
  private static final int DEPLOYS = 3;

  @Test
  void noUndeployedApplicationStaysInMemory(@TempDir Path folder) throws Exception {
    // Soft references, such as Jackson's buffers, give way when memory is short, so are no leak.
    ChildJvm.Result result =
        new ChildJvm(RedeployTest.class)
            .option("-XX:+UseSerialGC", "-XX:SoftRefLRUPolicyMSPerMB=0")
            .run(folder.toString());

    assertThat(result.out()).as(result.err()).endsWith("0 of " + DEPLOYS + " loaders stay");
  }

  /** Raises a problem outside any request, and fails in each request. */
  public static final class Shop implements ServletContextListener {
    static final Mishap MISHAP = Mishap.builder().debug(true).reportTo(incident -> {}).build();

    @Override
    public void contextInitialized(ServletContextEvent event) {
      MISHAP.problems().warning("The price list is a week old");
      ServletContext context = event.getServletContext();
      new MishapFilter(MISHAP).register(context);
      context.addServlet("orders", new Orders()).addMapping("/");
    }
  }

  private static final class Orders extends HttpServlet {
    private static final long serialVersionUID = 1L;

    record Order(int id) {}

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) {
      Registration unusedAndLeftOpen = Shop.MISHAP.begin();
      Shop.MISHAP.problems().deprecated("Use /v2/orders");
      throw new TechnicalException("SHIP.DOWN", "No carrier").withContext("order", new Order(7));
    }
  }

  public static void main(String[] args) throws Exception {
    // Tomcat's threads would keep this JVM running after a failed assertion.
    Thread.currentThread()
        .setUncaughtExceptionHandler(
            (thread, thrown) -> {
              thrown.printStackTrace();
              System.exit(1);
            });
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir(args[0]);
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    tomcat.getHost().setAutoDeploy(false);
    tomcat.start();
    List<WeakReference<ClassLoader>> loaders = new ArrayList<>();
    for (int i = 0; i < DEPLOYS; i++) {
      loaders.add(deployAndUndeploy(tomcat, args[0]));
    }
    // JDK 17 keeps the last record class that was compared, so the last deploy is not counted.
    var unused = deployAndUndeploy(tomcat, args[0]);
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(30);
    while (!loaders.isEmpty() && System.nanoTime() - deadline < 0) {
      System.gc();
      loaders.removeIf(loader -> loader.refersTo(null));
    }
    System.out.print(loaders.size() + " of " + DEPLOYS + " loaders stay");
    System.exit(0);
  }

  private static WeakReference<ClassLoader> deployAndUndeploy(Tomcat tomcat, String folder)
      throws Exception {
    Context context = new StandardContext();
    context.setPath("");
    context.setDocBase(folder);
    context.addLifecycleListener(new Tomcat.FixContextListener());
    context.setResources(libraries(context));
    context.addApplicationListener(Shop.class.getName());
    tomcat.getHost().addChild(context);
    ClassLoader loader = context.getLoader().getClassLoader();
    assertThat(loader.loadClass(Mishap.class.getName()).getClassLoader()).isSameAs(loader);

    URI orders = URI.create("http://127.0.0.1:" + tomcat.getConnector().getLocalPort() + "/orders");
    for (String type : List.of("application/json", "text/html")) {
      HttpURLConnection call = (HttpURLConnection) orders.toURL().openConnection();
      call.setRequestProperty("Accept", type);
      assertThat(call.getResponseCode()).isEqualTo(503);
      assertThat(call.getErrorStream()).asString(UTF_8).contains("SHIP.DOWN");
    }
    tomcat.getHost().removeChild(context);
    return new WeakReference<>(loader);
  }

  private static WebResourceRoot libraries(Context context) throws Exception {
    WebResourceRoot root = new StandardRoot(context);
    for (Class<?> part :
        List.of(
            Shop.class,
            MishapFilter.class,
            Mishap.class,
            ObjectMapper.class,
            JsonFactory.class,
            JsonProperty.class,
            Mustache.class)) {
      Path entry = Path.of(part.getProtectionDomain().getCodeSource().getLocation().toURI());
      root.addPreResources(
          Files.isDirectory(entry)
              ? new DirResourceSet(root, "/WEB-INF/classes", entry.toString(), "/")
              : new FileResourceSet(
                  root, "/WEB-INF/lib/" + entry.getFileName(), entry.toString(), "/"));
    }
    return root;
  }
}
