package dev.kindred.cypher.update;

import dev.kindred.cypher.syntax.DynamicLabels;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.cypher.syntax.PathPattern;
import dev.kindred.cypher.translate.Bindings;
import dev.kindred.propertygraph.graph.Elements.Traits;
import dev.kindred.propertygraph.graph.Labels;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Node;
import dev.kindred.propertygraph.value.Value.Relationship;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// A chain of nodes and relationships that is to be found or created.
///
/// @param elements the nodes, and then the relationships
/// @param route the place of the path, or -1
record Shape(List<Element> elements, List<PathPattern.Arrow> arrows, int route) {
  enum Use {
    MATCH,
    MERGE,
    CREATE
  }

  /// @param place where its value is in a row, or -1
  /// @param isGiven whether the row has its value already
  /// @param twin the first element that has its name
  /// @param names its labels or its type, each as a string or a list of them
  record Element(int place, boolean isGiven, int twin, List<Formula> names, Formula properties) {}

  /// Whether a path has no lengths, no conditions and no choice among its matches.
  static boolean isPlain(PathPattern path) {
    return path.search() == PathPattern.Search.ALL
        && path.innerName() == null
        && path.condition().equals(Expr.Literal.TRUE)
        && path.nodes().stream().allMatch(node -> node.condition().equals(Expr.Literal.TRUE))
        && path.relationships().stream()
            .allMatch(each -> each.length() == null && each.condition().equals(Expr.Literal.TRUE));
  }

  /// Compiles a path, and declares its new names.
  static Shape of(PathPattern path, Use use, Compiler compiler) {
    if (!isPlain(path)) {
      throw StatementException.syntax(
          "A path that is created has no length, quantifier, selector or WHERE");
    }
    // A search needs all the values before it has found anything.
    Compiler values = use == Use.CREATE ? compiler : compiler.nested();
    List<Element> elements = new ArrayList<>();
    Map<String, Integer> firsts = new HashMap<>();
    for (PathPattern.NodePattern node : path.nodes()) {
      String name = node.name();
      List<Formula> labels = names(node.labels(), values);
      Formula properties = properties(node.properties(), use, values);
      boolean isBare = labels.isEmpty() && node.properties() == null;
      int index = elements.size();
      if (name != null
          && compiler.scope.has(name)
          && (use == Use.MATCH || (isBare && path.nodes().size() > 1))) {
        compiler.type(new Expr.Name(name)).expect("The node pattern (" + name + ")", Type.NODE);
        int twin = firsts.getOrDefault(name, index);
        elements.add(new Element(compiler.place(name), twin == index, twin, labels, properties));
      } else {
        elements.add(
            new Element(declare(name, Type.NODE, compiler), false, index, labels, properties));
        firsts.put(name == null ? "" : name, index);
      }
    }
    for (PathPattern.RelationshipPattern each : path.relationships()) {
      List<Formula> types = names(each.types(), values);
      if (types.size() != 1 || (each.arrow() == PathPattern.Arrow.EITHER && use == Use.CREATE)) {
        throw StatementException.syntax(
            "A relationship that is created has one type and a direction");
      }
      Formula properties = properties(each.properties(), use, values);
      elements.add(
          new Element(
              declare(each.name(), Type.RELATIONSHIP, compiler),
              false,
              elements.size(),
              types,
              properties));
    }
    if (use != Use.CREATE) {
      compiler.steps.addAll(values.steps);
    }
    return new Shape(
        elements,
        path.relationships().stream().map(PathPattern.RelationshipPattern::arrow).toList(),
        declare(path.name(), Type.PATH, compiler));
  }

  /// Compiles labels that all apply.
  static List<Formula> names(Labels labels, Compiler compiler) {
    List<Formula> names = new ArrayList<>();
    for (Labels label : labels.conjuncts()) {
      switch (label) {
        case Labels.Named(String name) -> names.add(compiler.formula(Expr.Literal.text(name)));
        case DynamicLabels(Expr given, boolean any) when !any -> {
          compiler.type(given).expect("A dynamic label or type", Type.STRING, Type.LIST);
          names.add(compiler.formula(given));
        }
        default ->
            throw StatementException.syntax(
                "What is created has plain labels or one plain type, without |, !, % or $any()");
      }
    }
    return names;
  }

  static List<String> names(List<Formula> names, Run run, Value[] row) {
    if (names.size() == 1) {
      return DynamicLabels.namesIn(names.getFirst().of(run, row));
    }
    List<String> all = new ArrayList<>();
    names.forEach(each -> all.addAll(DynamicLabels.namesIn(each.of(run, row))));
    return all;
  }

  /// What a row asks of each element.
  List<Traits> traits(Run run, Value[] row) {
    List<Traits> all = new ArrayList<>(elements.size());
    for (int index = 0; index < elements.size(); index++) {
      all.add(traits(index, run, row));
    }
    return all;
  }

  /// A copy of a row for each match.
  List<Value[]> find(Run run, Value[] row, List<Traits> traits) {
    return new ShapeSearch(this, run, row, traits).matches();
  }

  /// Creates what the row does not give, with the `traits` that were looked for if there are any.
  void create(Run run, Value[] row, @Nullable List<Traits> traits) {
    Value[] made = new Value[elements.size()];
    for (int index = 0; index < elements.size(); index++) {
      Element element = elements.get(index);
      if (element.isGiven() || element.twin() != index) {
        made[index] = end(row[element.place()]);
        continue;
      }
      Traits own = traits == null ? traits(index, run, row) : traits.get(index);
      if (index < nodeCount()) {
        made[index] = run.editor().createNode(own);
      } else {
        int left = index - nodeCount();
        boolean leftward = arrows.get(left) == PathPattern.Arrow.LEFT;
        made[index] =
            run.editor()
                .createRelationship(
                    (Node) made[leftward ? left + 1 : left],
                    (Node) made[leftward ? left : left + 1],
                    own);
      }
      if (element.place() >= 0) {
        row[element.place()] = made[index];
      }
    }
    bind(made, row);
  }

  int nodeCount() {
    return arrows.size() + 1;
  }

  /// Puts the elements' values, and the path, in a row.
  void bind(Value[] values, Value[] row) {
    for (int index = 0; index < values.length; index++) {
      if (elements.get(index).place() >= 0) {
        row[elements.get(index).place()] = values[index];
      }
    }
    if (route >= 0) {
      row[route] =
          new Value.Route(
              (Node) values[0],
              Arrays.stream(values, nodeCount(), values.length)
                  .map(Relationship.class::cast)
                  .toList());
    }
  }

  private Traits traits(int index, Run run, Value[] row) {
    Element element = elements.get(index);
    List<String> names = names(element.names(), run, row);
    if (index >= nodeCount() && names.size() != 1) {
      throw StatementException.argument(
          "A relationship has one type, and was given " + names.size());
    }
    return new Traits(
        names,
        element.properties().of(run, row).as(Value.Fields.class, "A map of properties").values());
  }

  private static Node end(Value given) {
    if (given.isNull()) {
      throw StatementException.argument(
          "A relationship cannot be created, since one of its nodes is null");
    }
    return given.as(Node.class, "A relationship's end");
  }

  private static Formula properties(@Nullable Expr map, Use use, Compiler compiler) {
    if (use != Use.CREATE && map instanceof Expr.Parameter(String name)) {
      throw Bindings.parameterAsPattern(name);
    }
    return compiler.formula(map == null ? Operator.MAP.of() : map);
  }

  private static int declare(@Nullable String name, Type type, Compiler compiler) {
    return name == null ? -1 : compiler.declare(name, type);
  }
}
