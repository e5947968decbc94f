package dev.mishap.jaxrs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.mishap.Mishap;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Filter;
import java.util.logging.Logger;
import org.glassfish.jersey.server.ApplicationHandler;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.server.ServerProperties;
import org.junit.jupiter.api.Test;

/** Applications that share Jersey's loggers, each with its own copy of the feature. */
class JerseyLogsTest {
  @Test
  void noFilterStaysWhicheverApplicationStopsFirst() throws Exception {
    assumeTrue(Implementation.IS_JERSEY);
    Logger logger = Logger.getLogger("org.glassfish.jersey.server.ServerRuntime$Responder");
    Filter before = logger.getFilter();
    List<Runnable> stops = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      stops.add(OwnCopy.start());
    }
    assertThat(logger.getFilter()).isNotSameAs(before);

    stops.get(0).run();
    stops.get(2).run();
    assertThat(logger.getFilter()).isNotSameAs(before);
    stops.get(1).run();

    assertThat(logger.getFilter()).isSameAs(before);
  }

  /** Loads this module's classes itself, as a web application's loader does. */
  private static final class OwnCopy extends URLClassLoader {
    OwnCopy() {
      super(
          new URL[] {MishapFeature.class.getProtectionDomain().getCodeSource().getLocation()},
          MishapFeature.class.getClassLoader());
    }

    /** Returns what stops the application. */
    static Runnable start() throws ReflectiveOperationException {
      Object feature =
          new OwnCopy()
              .loadClass(MishapFeature.class.getName())
              .getConstructor(Mishap.class)
              .newInstance(Mishap.create());
      ApplicationHandler application =
          new ApplicationHandler(
              new ResourceConfig()
                  .property(ServerProperties.WADL_FEATURE_DISABLE, true)
                  .register(feature));
      return () -> application.onShutdown(null);
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null) {
        return loaded;
      }
      return name.startsWith("dev.mishap.jaxrs.")
          ? findClass(name)
          : super.loadClass(name, resolve);
    }
  }
}
