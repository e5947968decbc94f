package dev.mishap.tools;

import com.github.javaparser.ast.body.BodyDeclaration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** An exception or enum constant, as far as its constructor can be followed. */
final class Instance {
  final String type;

  /** The members of an anonymous class or of an enum constant. */
  final List<BodyDeclaration<?>> body;

  /** By "Type.field", or by the accessor's name for what a compiled superclass keeps. */
  final Map<String, Value> fields = new HashMap<>();

  Instance(String type, List<BodyDeclaration<?>> body) {
    this.type = type;
    this.body = body;
  }

  Value field(String key) {
    return fields.getOrDefault(key, Value.unknown());
  }
}
