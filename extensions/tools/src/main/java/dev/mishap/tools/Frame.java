package dev.mishap.tools;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.CallableDeclaration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The arguments and the {@code this} of a call that is being followed. */
record Frame(
    Map<String, Value> arguments, @Nullable Instance self, int depth, @Nullable Node callee) {
  static final Frame TOP = new Frame(Map.of(), null, 0, null);

  Frame call(CallableDeclaration<?> callee, List<Value> values, @Nullable Instance receiver) {
    Map<String, Value> bound = new HashMap<>();
    for (int i = 0; i < Math.min(values.size(), callee.getParameters().size()); i++) {
      if (!callee.getParameter(i).isVarArgs() && !(values.get(i) instanceof Value.Unknown)) {
        bound.put(Source.spot(callee.getParameter(i)), values.get(i));
      }
    }
    return new Frame(bound, receiver, depth + 1, callee);
  }

  Frame deeper() {
    return new Frame(arguments, self, depth + 1, callee);
  }

  boolean isIn(Node declaration) {
    return callee == declaration;
  }

  /** Stops recursion, and constants that are defined by each other. */
  boolean tooDeep() {
    return depth > 12;
  }
}
