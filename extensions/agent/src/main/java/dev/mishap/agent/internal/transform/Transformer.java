package dev.mishap.agent.internal.transform;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Rewrites the application's classes as they load. A class that it cannot rewrite stays as is. */
public final class Transformer
    implements ClassFileTransformer, BiConsumer<ClassLoader, List<String>> {
  private static final int MOST_WARNINGS = 20;

  private final Set<String> warnedOf = new HashSet<>();
  private final ApplicationClasses application;
  private final String hook;
  private final BareLines bareLines;
  private final Instrumentation instrumentation;

  /**
   * Creates the transformer.
   *
   * @param hook the internal name of the class that the added handlers call
   */
  public Transformer(
      ApplicationClasses application,
      String hook,
      BareLines bareLines,
      Instrumentation instrumentation) {
    this.application = application;
    this.hook = hook;
    this.bareLines = bareLines;
    this.instrumentation = instrumentation;
  }

  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String internalName,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    // Left before anything else runs, which might need the very class that is being loaded.
    if (loader == null || internalName == null || loader == getClass().getClassLoader()) {
      return null;
    }
    String name = internalName.replace('/', '.');
    try {
      return application.include(module, loader, name, domain)
          ? ClassRewriter.rewrite(bytes, hook, bareLines)
          : null;
    } catch (Throwable e) {
      warn(name, e);
      return null;
    }
  }

  /** Takes up the packages that an application's settings name, in loaded classes as well. */
  @Override
  public synchronized void accept(ClassLoader loader, List<String> packages) {
    if (!application.isNews(loader, packages)) {
      return;
    }
    Set<String> running = runningClasses();
    Map<Class<?>, Boolean> before = new HashMap<>();
    for (Class<?> loaded : instrumentation.getAllLoadedClasses()) {
      if (instrumentation.isModifiableClass(loaded) && !running.contains(loaded.getName())) {
        before.put(loaded, application.test(loaded));
      }
    }
    application.choose(loader, packages);
    List<Class<?>> changed = new ArrayList<>();
    for (Map.Entry<Class<?>, Boolean> entry : before.entrySet()) {
      if (application.test(entry.getKey()) != entry.getValue()) {
        changed.add(entry.getKey());
      }
    }
    retransform(changed);
  }

  /** A method that is running while its class is replaced has no file or line in later traces. */
  private static Set<String> runningClasses() {
    Set<String> names = new HashSet<>();
    for (StackTraceElement[] stack : Thread.getAllStackTraces().values()) {
      for (StackTraceElement frame : stack) {
        names.add(frame.getClassName());
      }
    }
    return names;
  }

  /** All at once is far quicker, but fails as a whole for one class that cannot be linked. */
  private void retransform(List<Class<?>> classes) {
    try {
      instrumentation.retransformClasses(classes.toArray(new Class<?>[0]));
    } catch (Throwable e) {
      int half = classes.size() / 2;
      if (half > 0) {
        retransform(classes.subList(0, half));
        retransform(classes.subList(half, classes.size()));
      } else if (!classes.isEmpty()) {
        warn(classes.get(0).getName(), e);
      }
    }
  }

  private void warn(String name, Throwable reason) {
    int count;
    synchronized (warnedOf) {
      if (warnedOf.size() >= MOST_WARNINGS || !warnedOf.add(name)) {
        return;
      }
      count = warnedOf.size();
    }
    String warning =
        "WARN mishap-agent left "
            + name
            + " as it is, so its frames show no values: "
            + (reason instanceof IllegalArgumentException ? reason.getMessage() : reason)
            + (count == MOST_WARNINGS ? ". Further classes are not named." : "");
    System.err.println(warning.replaceAll("\\p{Cc}", "?"));
  }
}
