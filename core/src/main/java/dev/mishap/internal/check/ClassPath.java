package dev.mishap.internal.check;

import dev.mishap.internal.text.NamedModules;
import dev.mishap.internal.text.Text;
import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.jspecify.annotations.Nullable;

/** Lists what a class loader and the named modules hold, as far as folders and jars tell. */
final class ClassPath {
  /** The class path may be a working directory with a whole disk under it. */
  private static final int MOST_FILES = 200_000;

  private static final int DEEPEST = 16;

  private final ClassLoader loader;
  private @Nullable List<String> classes;
  private @Nullable Set<String> packages;

  ClassPath(ClassLoader loader) {
    this.loader = loader;
  }

  /** Returns the paths of the files under a folder of the file system. */
  static Set<String> filesUnder(File folder) {
    Set<String> names = new TreeSet<>();
    walk(folder, "", DEEPEST, names);
    return names;
  }

  /** Returns the paths of the files under a folder such as "mishap/", from that folder down. */
  Set<String> filesUnder(String folder) throws IOException {
    Set<String> names = new TreeSet<>();
    for (URL place : Collections.list(loader.getResources(folder))) {
      list(place.toString(), DEEPEST, names);
    }
    for (String name : inModules(false)) {
      if (name.startsWith(folder)) {
        names.add(name.substring(folder.length()));
      }
    }
    return names;
  }

  /** Returns the names at the top of the application's own folders and jar. It opens no library. */
  Set<String> topFiles() throws IOException {
    Set<String> names = new TreeSet<>();
    Set<String> roots = folders();
    List<String> started = startedWith();
    roots.addAll(started.subList(0, Math.min(1, started.size())));
    for (String root : roots) {
      list(root, 0, names);
    }
    return names;
  }

  /** Returns the name of every class, the JDK's included. It opens every jar, and so is slow. */
  List<String> classes() throws IOException {
    if (classes == null) {
      Set<String> roots = folders();
      roots.addAll(startedWith());
      for (URL manifest : Collections.list(loader.getResources(JarFile.MANIFEST_NAME))) {
        roots.add(manifest.toString().replace(JarFile.MANIFEST_NAME, ""));
      }
      Set<String> files = new LinkedHashSet<>();
      for (String root : roots) {
        list(root, DEEPEST, files);
      }
      files.addAll(inModules(true));
      classes = new ArrayList<>();
      for (String file : files) {
        // A hyphen rules out module-info, and copies under META-INF and BOOT-INF.
        if (file.endsWith(".class") && file.indexOf('-') < 0) {
          classes.add(file.substring(0, file.length() - ".class".length()).replace('/', '.'));
        }
      }
    }
    return classes;
  }

  /** Returns every package that has a class in it or below it. */
  Set<String> packages() throws IOException {
    if (packages == null) {
      Set<String> found = new HashSet<>();
      for (String type : classes()) {
        int dot = type.lastIndexOf('.');
        while (dot > 0 && found.add(type.substring(0, dot))) {
          dot = type.lastIndexOf('.', dot - 1);
        }
      }
      packages = found;
    }
    return packages;
  }

  private Set<String> folders() throws IOException {
    Set<String> roots = new LinkedHashSet<>();
    for (URL root : Collections.list(loader.getResources(""))) {
      // A multi-release jar answers with its folder of versions.
      if (!root.toString().contains("/META-INF/")) {
        roots.add(root.toString());
      }
    }
    return roots;
  }

  private static List<String> startedWith() {
    List<String> roots = new ArrayList<>();
    for (String entry :
        Text.split(System.getProperty("java.class.path", ""), File.pathSeparatorChar)) {
      File file = new File(entry);
      roots.add(file.isFile() ? "jar:" + file.toURI() + "!/" : file.toURI().toString());
    }
    return roots;
  }

  private static List<String> inModules(boolean withJdk) throws IOException {
    List<String> names = new ArrayList<>();
    for (ModuleReference module : NamedModules.all()) {
      String name = module.descriptor().name();
      if (name.startsWith("java.") ? withJdk : !name.startsWith("jdk.")) {
        try (ModuleReader reader = module.open()) {
          reader.list().filter(file -> !file.endsWith("/")).forEach(names::add);
        }
      }
    }
    return names;
  }

  private static void list(String url, int depth, Set<String> names) {
    try {
      if (url.startsWith("file:")) {
        walk(new File(new URI(url)), "", depth, names);
      } else if (new URI(url).toURL().openConnection() instanceof JarURLConnection connection) {
        // A cached connection would keep a jar open after its application is undeployed.
        connection.setUseCaches(false);
        String folder = connection.getEntryName() == null ? "" : connection.getEntryName();
        try (JarFile jar = connection.getJarFile()) {
          for (JarEntry entry : Collections.list(jar.entries())) {
            String name = entry.getName();
            if (name.startsWith(folder)
                && !entry.isDirectory()
                && (depth > 0 || name.indexOf('/', folder.length()) < 0)) {
              names.add(name.substring(folder.length()));
            }
          }
        }
      }
    } catch (IOException | URISyntaxException | IllegalArgumentException e) {
      // What cannot be listed gives no advice.
    }
  }

  private static void walk(File folder, String path, int depth, Set<String> names) {
    File[] files = folder.listFiles();
    for (int i = 0; files != null && i < files.length && names.size() < MOST_FILES; i++) {
      String name = files[i].getName();
      if (name.startsWith(".")) {
        continue;
      }
      if (!files[i].isDirectory()) {
        names.add(path + name);
      } else if (depth > 0) {
        walk(files[i], path + name + "/", depth - 1, names);
      }
    }
  }
}
