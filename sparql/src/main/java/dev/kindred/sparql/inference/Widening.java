package dev.kindred.sparql.inference;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.sparql.inference.ontology.Definition;
import dev.kindred.sparql.inference.ontology.Role;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/// Puts into words what the classes and properties of a query were widened to.
final class Widening {
  private static final int MOST_NAMED = 12;

  private final InferredState state;
  private final Rules rules;
  private final Function<Term, String> names;
  private final Map<String, List<String>> found = new LinkedHashMap<>();

  Widening(InferredState state, Function<Term, String> names) {
    this.state = state;
    this.rules = state.rules;
    this.names = names;
  }

  /// For each class or property that has more than its stored triples, where they come from.
  Map<String, List<String>> of(Plan plan) {
    visit(plan);
    return found;
  }

  private void visit(Plan plan) {
    if (plan instanceof Plan.Pattern pattern) {
      pattern.edges().forEach(this::visit);
    }
    Plans.inputs(plan).forEach(this::visit);
    Plans.expressions(plan).forEach(this::visit);
  }

  private void visit(Expression expression) {
    if (expression instanceof Expression.Exists exists) {
      visit(exists.plan());
    }
    Expressions.operands(expression).forEach(this::visit);
  }

  private void visit(Edge edge) {
    long predicate = id(edge.predicate());
    if (predicate == Dictionary.NONE) {
      return;
    }
    widenProperty(predicate);
    if (Role.of(predicate) == rules.type && id(edge.object()) != Dictionary.NONE) {
      widenClass(id(edge.object()));
    }
  }

  private long id(Operand operand) {
    return operand instanceof Constant(Term term) ? state.dictionary.find(term) : Dictionary.NONE;
  }

  private void widenProperty(long property) {
    long own = Role.of(property);
    long[] roles = rules.below(own);
    List<Supplier<String>> parts = new ArrayList<>();
    parts.add(() -> step(own));
    for (long role : roles) {
      if (role != own && !isBlank(Role.property(role))) {
        parts.add(() -> step(role));
      }
      for (Definition.HasValue value : rules.values(Role.property(role))) {
        String end = value.role() == role ? " as the value of " : " as the subject for ";
        parts.add(() -> name(value.value()) + end + className(value.type()));
      }
    }
    if (parts.size() > 1 || rules.isTransitive(own)) {
      found.put(name(property), shortened(parts, 0));
    }
  }

  private void widenClass(long type) {
    Rules.Grounds grounds = rules.grounds(type);
    List<Supplier<String>> parts = new ArrayList<>();
    parts.add(() -> name(type));
    int unlisted = 0;
    for (long each : grounds.classes()) {
      if (parts.size() > MOST_NAMED) {
        unlisted += each == type ? 0 : 1;
      } else if (each != type && !isBlank(each)) {
        parts.add(() -> name(each));
      }
    }
    grounds.definitions().forEach(definition -> parts.add(() -> describe(definition)));
    for (long role : grounds.roles()) {
      String end = Role.isInverse(role) ? "objects of " : "subjects of ";
      if (!isBlank(Role.property(role))) {
        parts.add(() -> end + name(Role.property(role)));
      }
    }
    if (parts.size() > 1) {
      found.put(name(type), shortened(parts, unlisted));
    }
  }

  private static List<String> shortened(List<Supplier<String>> parts, int unlisted) {
    List<String> shown =
        new ArrayList<>(parts.stream().limit(MOST_NAMED).map(Supplier::get).toList());
    int more = parts.size() + unlisted - shown.size();
    if (more > 0) {
      shown.add(String.format(Locale.ROOT, "%,d more", more));
    }
    return shown;
  }

  private String describe(Definition definition) {
    return describe(definition, this::className);
  }

  private String describe(Definition definition, LongFunction<String> classes) {
    return switch (definition) {
      case Definition.HasValue(long _, long role, long value) ->
          "(" + role(role) + " value " + name(value) + ")";
      case Definition.SomeValues(long _, long role, long filler) ->
          "(" + role(role) + " some " + (filler < 0 ? "value" : classes.apply(filler)) + ")";
      case Definition.Intersection(long _, List<Long> members) ->
          members.stream().map(classes::apply).collect(Collectors.joining(" and ", "(", ")"));
    };
  }

  /// A class without a name is given by its definition, one level deep.
  private String className(long type) {
    List<Definition> definitions = rules.ontology.definitions(type);
    return isBlank(type) && !definitions.isEmpty()
        ? describe(definitions.getFirst(), this::name)
        : name(type);
  }

  private String step(long role) {
    return role(role) + (rules.isTransitive(role) ? "+" : "");
  }

  private String role(long role) {
    return (Role.isInverse(role) ? "^" : "") + name(Role.property(role));
  }

  private boolean isBlank(long id) {
    return state.dictionary.decoder().decode(id).tag() == TermBuffer.BLANK_NODE;
  }

  private String name(long id) {
    return isBlank(id) ? "[]" : names.apply(state.dictionary.decoder().decode(id).toTerm());
  }
}
