package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathFactory;
import org.w3c.dom.Document;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;

/**
 * Resolves a tutorial's pom against this module's dependencies. Maven itself would look for Mishap
 * in the local repository, which may lack it or have an older build.
 */
final class TutorialPom {
  private TutorialPom() {}

  /**
   * Fills {@code target/dependency} with the jars that the folder's pom brings, and no others. Each
   * of its dependencies must be one of this module's, in the same version.
   */
  static void copyDependencies(Path folder) throws Exception {
    JsonNode tree = new ObjectMapper().readTree(new File("target/dependency-tree.json"));
    Set<String> ours = new HashSet<>();
    tree.path("children").forEach(child -> ours.add(name(child) + ":" + version(child)));

    Document pom =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("pom.xml").toFile());
    XPath xpath = XPathFactory.newInstance().newXPath();
    NodeList dependencies = pom.getElementsByTagName("dependency");
    List<JsonNode> nodes = new ArrayList<>();
    flatten(tree, nodes);
    Set<String> needed = new HashSet<>();
    for (int i = 0; i < dependencies.getLength(); i++) {
      Node dependency = dependencies.item(i);
      String name = xpath.evaluate("concat(groupId, ':', artifactId)", dependency);
      String version = xpath.evaluate("version", dependency);
      if (version.isEmpty()) {
        // A parent such as Boot's gives its own version to the artifacts of its group.
        assertThat(name).startsWith(xpath.evaluate("/project/parent/groupId", pom) + ":");
        version = xpath.evaluate("/project/parent/version", pom);
      }
      assertThat(ours).contains(name + ":" + version);
      addWithDependencies(name, nodes, needed);
    }

    List<String> jarNames =
        nodes.stream()
            .filter(node -> needed.contains(name(node)))
            .map(node -> node.path("artifactId").asText() + "-" + version(node))
            .toList();
    Path target = Files.createDirectories(folder.resolve("target/dependency"));
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      String file = new File(entry).getName();
      if (jarNames.stream().anyMatch(file::startsWith)) {
        Files.copy(Path.of(entry), target.resolve(file), StandardCopyOption.REPLACE_EXISTING);
      }
    }
  }

  private static void flatten(JsonNode node, List<JsonNode> nodes) {
    nodes.add(node);
    node.path("children").forEach(child -> flatten(child, nodes));
  }

  /** The tree names an artifact wherever it is needed, but lists its dependencies only once. */
  private static void addWithDependencies(String name, List<JsonNode> nodes, Set<String> needed) {
    if (needed.add(name)) {
      for (JsonNode node : nodes) {
        if (name(node).equals(name)) {
          node.path("children").forEach(child -> addWithDependencies(name(child), nodes, needed));
        }
      }
    }
  }

  private static String name(JsonNode node) {
    return node.path("groupId").asText() + ":" + node.path("artifactId").asText();
  }

  private static String version(JsonNode node) {
    return node.path("version").asText();
  }
}
