package dev.mishap.tools;

import com.github.javaparser.ast.Node;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The Java files below some folders: those that parse, and for the others, why not. */
record SourceTree(List<Source> sources, Map<Path, String> unreadable) {

  static SourceTree read(List<Path> roots, @Nullable Charset encoding) {
    List<Source> sources = new ArrayList<>();
    Map<Path, String> unreadable = new TreeMap<>();
    for (Path file : Folders.find(roots, name -> name.endsWith(".java"))) {
      try {
        sources.add(Source.read(file, encoding));
      } catch (IOException e) {
        unreadable.put(file, file + ": cannot be parsed: " + Refusal.why(e));
      }
    }
    return new SourceTree(sources, unreadable);
  }

  <T extends Node> List<T> all(Class<T> kind) {
    return sources.stream().flatMap(source -> source.unit().findAll(kind).stream()).toList();
  }
}
