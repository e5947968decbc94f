package dev.mishap.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Loads the class path afresh, as if a new version of a container had changed some names or words.
 */
final class RenamingLoader extends URLClassLoader {
  private final List<String> names;

  RenamingLoader(List<String> names) throws IOException {
    super(classPath(), ClassLoader.getPlatformClassLoader());
    this.names = names;
  }

  private static URL[] classPath() throws IOException {
    List<URL> urls = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    return urls.toArray(URL[]::new);
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    if (!name.matches(
        "(org\\.apache\\.(catalina|coyote)|org\\.eclipse\\.jetty|io\\.undertow)\\..*")) {
      return super.findClass(name);
    }
    try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
      if (in == null) {
        throw new ClassNotFoundException(name);
      }
      String code = new String(in.readAllBytes(), ISO_8859_1);
      for (String old : names) {
        // A name in the constant pool follows its length. Words may be a part of a longer text.
        String length = old.contains(" ") ? "" : "\0" + (char) old.length();
        code = code.replace(length + old, length + "X" + old.substring(1));
      }
      return defineClass(name, code.getBytes(ISO_8859_1), 0, code.length());
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }
}
