package dev.mishap.tools;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.Tree.Kind;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreeScanner;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import org.jspecify.annotations.Nullable;

/** A piece of syntax, with the way to its surroundings and to what the compiler made of it. */
record Node(TreePath path, Compilation sources) {

  Tree tree() {
    return path.getLeaf();
  }

  boolean is(Kind... kinds) {
    return List.of(kinds).contains(tree().getKind());
  }

  boolean isType() {
    return tree() instanceof ClassTree;
  }

  Node parent() {
    return new Node(path.getParentPath(), sources);
  }

  Node child(Tree tree) {
    return new Node(new TreePath(path, tree), sources);
  }

  /** Returns the operands of an operator, the parts of a statement, and so on. */
  List<Node> children() {
    List<Node> found = new ArrayList<>();
    var scanner =
        new TreeScanner<Boolean, Node>() {
          @Override
          public Boolean scan(@Nullable Tree tree, Node parent) {
            return tree != null && found.add(parent.child(tree));
          }
        };
    tree().accept(scanner, this);
    return found;
  }

  Node first() {
    return children().get(0);
  }

  Node last() {
    return children().get(children().size() - 1);
  }

  /** Returns this node and all below it. */
  List<Node> all() {
    List<Node> found = new ArrayList<>(List.of(this));
    children().forEach(child -> found.addAll(child.all()));
    return found;
  }

  List<Node> find(Kind... kinds) {
    return all().stream().filter(node -> node.is(kinds)).toList();
  }

  boolean contains(Node inner) {
    return unit() == inner.unit() && start() <= inner.start() && inner.end() <= end();
  }

  /** Returns what surrounds this, nearest first. */
  Stream<Node> ancestors() {
    return Stream.iterate(parent(), outer -> outer.path != null, Node::parent);
  }

  /** Returns the nearest lambda, method or class around this. */
  Node owner() {
    var owners = ancestors().filter(n -> n.isType() || n.is(Kind.LAMBDA_EXPRESSION, Kind.METHOD));
    return owners.findFirst().orElse(this);
  }

  /** Returns the arguments of a call or of a {@code new}. */
  List<Node> arguments() {
    List<? extends Tree> all =
        tree() instanceof NewClassTree made ? made.getArguments() : List.of();
    all = tree() instanceof MethodInvocationTree call ? call.getArguments() : all;
    return all.stream().map(this::child).toList();
  }

  /** Returns what stands before the dot of a call or of a member, or before {@code ::}. */
  @Nullable Node receiver() {
    return callee().is(Kind.MEMBER_SELECT, Kind.MEMBER_REFERENCE) ? callee().first() : null;
  }

  /** Returns the last name of a call, member, identifier or annotation. */
  String name() {
    if (callee().tree() instanceof MemberSelectTree select) {
      return select.getIdentifier().toString();
    } else if (tree() instanceof MemberReferenceTree reference) {
      return reference.getName().toString();
    }
    return callee().tree() instanceof IdentifierTree plain ? plain.getName().toString() : "";
  }

  private Node callee() {
    Node type = is(Kind.ANNOTATION) ? first() : this;
    return tree() instanceof MethodInvocationTree call ? child(call.getMethodSelect()) : type;
  }

  /** Returns the annotations that are written on a declaration. */
  List<Node> annotations() {
    boolean declaration = isType() || is(Kind.METHOD, Kind.VARIABLE);
    return declaration ? first().find(Kind.ANNOTATION) : List.of();
  }

  /** Returns the expressions that a lambda or a method returns. */
  List<Node> results() {
    if (is(Kind.LAMBDA_EXPRESSION) && !last().is(Kind.BLOCK)) {
      return List.of(last());
    }
    var exits = find(Kind.RETURN).stream().filter(exit -> exit.owner().tree() == tree());
    return exits.flatMap(exit -> exit.children().stream()).toList();
  }

  /** Returns the identifiers, members and calls below this whose names match. */
  List<Node> named(String regex) {
    return all().stream().filter(node -> node.name().matches(regex)).toList();
  }

  /** Returns the declaration of what this refers to, if it is in the sources. */
  @Nullable Node target() {
    return sources.declaration(element());
  }

  /** Returns the method that a reference names if it is in the sources, and otherwise this. */
  Node function() {
    return is(Kind.MEMBER_REFERENCE) ? requireNonNullElse(target(), this) : this;
  }

  @Nullable Element element() {
    return sources.trees.getElement(path);
  }

  /** Returns the class or interface of this expression or type, or null if it is missing. */
  @Nullable TypeElement type() {
    TypeElement type = Hierarchy.elementOf(sources.trees.getTypeMirror(path));
    // Where an imported class is missing, the compiler falls back on another of that name.
    String meant = is(Kind.IDENTIFIER) && element() == type ? imported(name()) : name();
    boolean mistaken = !meant.equals(name()) && !meant.equals(String.valueOf(type));
    return mistaken || !Hierarchy.isResolved(type) ? null : type;
  }

  /** Returns what the file imports, as written. */
  List<String> imports() {
    return unit().getImports().stream().map(i -> i.getQualifiedIdentifier().toString()).toList();
  }

  /** Returns the name in full if the file imports it singly, which is so even if it is missing. */
  String imported(String name) {
    return imports().stream().filter(full -> full.endsWith("." + name)).findFirst().orElse(name);
  }

  CompilationUnitTree unit() {
    return path.getCompilationUnit();
  }

  String packageName() {
    return Objects.toString(unit().getPackageName(), "");
  }

  SourceFile file() {
    return requireNonNull(sources.files.get(unit().getSourceFile().toUri()));
  }

  int start() {
    return (int) sources.trees.getSourcePositions().getStartPosition(unit(), tree());
  }

  int end() {
    return (int) sources.trees.getSourcePositions().getEndPosition(unit(), tree());
  }

  /** Returns "file:line". The line of a call in a chain is that of its name. */
  String place() {
    int at = is(Kind.METHOD_INVOCATION) ? callee().end() - 1 : start();
    return file().path() + ":" + unit().getLineMap().getLineNumber(Math.max(0, at));
  }
}
