package dev.mishap.tools;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** An exception to be generated. */
record Blueprint(String name, String parent, List<Signature> constructors) {

  static String marker(String packageName, String name) {
    return """
        package %s;

        /** Marks the exceptions of this component, so that one rule can cover them all. */
        public interface %s {}
        """
        .formatted(packageName, name);
  }

  String source(String packageName, String marker, Types types) {
    boolean anyPublic = constructors.stream().anyMatch(Signature::isPublic);
    StringBuilder body = new StringBuilder();
    for (Signature constructor : constructors) {
      body.append(source(constructor, constructor.isPublic() || !anyPublic));
    }
    String type =
        """
        /** This component's kind of {@link %2$s}. */
        public class %1$s extends %2$s implements %3$s {
          private static final long serialVersionUID = 1L;
        %4$s}
        """
            .formatted(name, parent, marker, body);
    // Only these two packages need no import, and the component's own hides java.lang.
    String shortened =
        Pattern.compile(
                "(?<![\\w.])(java\\.lang|" + Pattern.quote(packageName) + ")\\.(\\p{Lu}\\w*)")
            .matcher(type)
            .replaceAll(
                found ->
                    found.group(1).equals("java.lang")
                            && types.exists(packageName + "." + found.group(2))
                        ? "$0"
                        : "$2");
    return "package " + packageName + ";\n\n" + shortened;
  }

  private String source(Signature constructor, boolean isPublic) {
    return """

        %s  %s %s(%s)%s {
            super(%s);
          }
        """
        .formatted(
            constructor.deprecated() ? "  @java.lang.Deprecated\n" : "",
            isPublic ? "public" : "protected",
            name,
            IntStream.range(0, constructor.types().size())
                .mapToObj(i -> constructor.types().get(i) + " " + constructor.names().get(i))
                .collect(joining(", ")),
            constructor.thrown().isEmpty()
                ? ""
                : " throws " + String.join(", ", constructor.thrown()),
            String.join(", ", constructor.names()));
  }
}
