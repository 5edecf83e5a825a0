package dev.kindred.gremlin.translate;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.gremlin.structure.LabelStrategy;
import dev.kindred.gremlin.translate.function.Check;
import dev.kindred.gremlin.translate.function.Context;
import dev.kindred.gremlin.translate.function.Literals;
import dev.kindred.gremlin.translate.function.OnTerm;
import dev.kindred.gremlin.translate.read.Clause;
import dev.kindred.gremlin.translate.read.Held;
import dev.kindred.gremlin.translate.read.Held.Arc;
import dev.kindred.gremlin.translate.read.Held.Slot;
import dev.kindred.gremlin.translate.read.Test;
import dev.kindred.propertygraph.graph.Labels;
import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.graph.Schema;
import dev.kindred.propertygraph.pattern.Link;
import dev.kindred.propertygraph.pattern.NodeKinds;
import dev.kindred.propertygraph.pattern.Parallels;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.term.Term;
import dev.kindred.store.view.Way;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.tinkerpop.gremlin.process.traversal.P;

/// Translates the hops and the tests of labels among some clauses that all hold of the same rows.
/// Together they rule out the types and directions that a hop cannot take.
final class Hops {
  static final Constant NO_HOLDER = new Constant(Term.FALSE);

  private static final Labels ANY_TYPE = new Labels.All(List.of());

  private final Block block;
  private final Translation translation;
  private final Schema schema;
  private final Map<Arc, Link> links = new LinkedHashMap<>();
  private boolean hasCycle;
  private int added;

  /// Whether some hop so far is more than an edge of the pattern.
  private boolean hasCompound;

  Hops(Block block, List<Clause> clauses) {
    this.block = block;
    this.translation = block.translation;
    this.schema = translation.schema;
    unify(clauses);
    List<Edge> labels = new ArrayList<>();
    for (Clause clause : clauses) {
      if (clause instanceof Clause.Hop hop) {
        links.put(
            hop.edge(), new Link(block.variable(hop.from()), block.variable(hop.to()), ways(hop)));
      } else if (clause instanceof Clause.HasLabel(Held element, P<?> predicate)) {
        Link link = element instanceof Arc edge ? links.get(edge) : null;
        if (link != null) {
          link.ways =
              link.ways.stream().filter(way -> isLabelled(way.predicate(), predicate)).toList();
        } else if (element instanceof Slot vertex) {
          classes(predicate)
              .filter(classes -> classes.size() == 1)
              .ifPresent(
                  only ->
                      labels.addAll(
                          typed(block.variable(vertex), new Constant(only.getFirst())).edges()));
        }
      }
    }
    if (links.values().stream().anyMatch(link -> link.ways.size() > 1)) {
      new NodeKinds(labels, schema.graph(), translation.transaction.control())
          .prune(List.copyOf(links.values()));
    }
  }

  /// Makes a hop that must end at a known vertex lead to that vertex's variable.
  private void unify(List<Clause> clauses) {
    Set<Slot> reached = new HashSet<>();
    for (Clause clause : clauses) {
      if (clause instanceof Clause.Hop hop) {
        reached.add(hop.to());
      } else if (clause instanceof Clause.Same(Slot first, Slot second)
          && first.is(Held.Kind.VERTEX)
          && !first.equals(second)) {
        Slot later = first.number() > second.number() ? first : second;
        if (reached.contains(later) && !block.knows(later)) {
          block.define(later, block.operand(later.equals(first) ? second : first));
          hasCycle = true;
        }
      }
    }
  }

  private List<Way> ways(Clause.Hop hop) {
    Labels types =
        hop.labels().isEmpty()
            ? ANY_TYPE
            : new Labels.Any(hop.labels().stream().<Labels>map(Labels.Named::new).toList());
    List<Way> ways = new ArrayList<>();
    for (long predicate : schema.predicates(types)) {
      if (hop.direction() != org.apache.tinkerpop.gremlin.structure.Direction.IN) {
        ways.add(new Way(predicate, Direction.FORWARD));
      }
      if (hop.direction() != org.apache.tinkerpop.gremlin.structure.Direction.OUT) {
        ways.add(new Way(predicate, Direction.BACKWARD));
      }
    }
    return ways;
  }

  void add(Clause.Hop hop) {
    Arc edge = hop.edge();
    Link link = Objects.requireNonNull(links.get(edge));
    List<Variable> ends = List.of(link.left, link.right);
    if (++added > 2 && hasCompound && block.isWhole && translation.reading.isChain()) {
      // This lets the planner bulk the walks so far, as its search would within a pattern.
      block.assembly.seal(plan -> new Plan.Project(List.of(link.left), plan));
    }
    boolean isUsed = translation.reading.used().contains(edge);
    Set<Long> marked =
        link.predicates().stream().filter(schema::hasParallels).collect(Collectors.toSet());
    boolean isMixed = link.predicates().stream().anyMatch(schema::isMixed);
    Operand type =
        link.predicates().size() == 1
            ? new Constant(schema.term(link.ways.getFirst().predicate()))
            : block.newVariable(edge.type());
    Operand holder = marked.isEmpty() ? NO_HOLDER : block.newVariable(edge.holder());
    block.define(edge.type(), type);
    block.define(edge.holder(), holder);
    Optional<Constant> merged =
        isUsed || isMixed || !marked.isEmpty() ? Optional.empty() : merged(link);
    if (merged.isPresent()) {
      block.assembly.join(Translation.edge(link.left, merged.get(), link.right), ends);
      return;
    }
    Map<Direction, List<Term>> types = new EnumMap<>(Direction.class);
    link.ways.forEach(
        way ->
            types
                .computeIfAbsent(way.direction(), _ -> new ArrayList<>())
                .add(schema.term(way.predicate())));
    // The ends of an edge that is followed both ways have slots of their own.
    boolean copiesEnds =
        isUsed && hop.direction() == org.apache.tinkerpop.gremlin.structure.Direction.BOTH;
    List<Plan> branches = new ArrayList<>();
    List<UnaryOperator<Plan>> later = new ArrayList<>();
    types.forEach(
        (direction, terms) -> {
          Variable out = direction == Direction.FORWARD ? link.left : link.right;
          Variable in = direction == Direction.FORWARD ? link.right : link.left;
          Plan.Pattern pattern =
              Translation.edge(out, type, in)
                  .withConditions(
                      isMixed ? List.of(Translation.call(OnTerm.IS_RESOURCE, in)) : List.of());
          Plan branch =
              type instanceof Variable variable ? pattern.limitedTo(variable, terms) : pattern;
          if (holder instanceof Variable variable) {
            UnaryOperator<Plan> parallels =
                plan ->
                    new Plan.Unnest(
                        List.of(variable),
                        new Parallels(Context.EACH_RUN, marked),
                        List.of(out, type, in),
                        plan);
            // A cycle is best searched as one pattern. A chain is best bulked after each hop.
            if (hasCycle && types.size() == 1) {
              later.add(parallels);
            } else {
              branch = parallels.apply(branch);
            }
          }
          branches.add(
              copiesEnds
                  ? new Plan.Extend(
                      block.variable(edge.out()),
                      out,
                      new Plan.Extend(block.variable(edge.in()), in, branch))
                  : branch);
        });
    block.assembly.join(
        branches.isEmpty()
            ? Plan.EMPTY
            : branches.size() == 1 ? branches.getFirst() : new Plan.Union(branches),
        ends);
    hasCompound |= branches.size() > 1 || !marked.isEmpty();
    later.forEach(block.assembly::apply);
  }

  /// Both directions as one predicate. Merging reads all of a type's edges, which a short search
  /// from a few vertices does not repay. It has a loop once, where `both` gives it twice.
  private Optional<Constant> merged(Link link) {
    boolean mayMerge =
        links.values().stream().filter(Link::isUndirected).count()
            >= (translation.isAnchored ? 4 : 2);
    return !link.isUndirected() || (translation.isAnchored && !mayMerge)
        ? Optional.empty()
        : schema
            .undirected(link.ways, mayMerge, translation.transaction.control())
            .filter(predicate -> !predicate.hasLoops())
            .map(predicate -> translation.undirected.name(predicate, link, schema));
  }

  void add(Clause.HasLabel has) {
    P<?> predicate = has.predicate();
    if (has.element() instanceof Arc edge) {
      if (!links.containsKey(edge)) {
        block.assembly.filter(
            Translation.anyOf(
                schema.predicates(ANY_TYPE).stream()
                    .filter(type -> isLabelled(type, predicate))
                    .<Expression>map(
                        type ->
                            new Expression.SameTerm(
                                block.operand(edge.type()), new Constant(schema.term(type))))
                    .toList()));
      }
      return;
    }
    Variable vertex = block.variable((Slot) has.element());
    List<Term> classes = classes(predicate).orElse(null);
    if (classes == null) {
      Variable label = translation.variable("label");
      block.label(has.element(), label);
      block.assembly.filter(
          translation.passes(
              label,
              (name, _) -> LabelStrategy.holds(predicate, ((Term.Literal) name).lexicalForm())));
    } else if (classes.size() == 1) {
      block.assembly.join(typed(vertex, new Constant(classes.getFirst())), List.of(vertex));
    } else {
      Variable type = translation.variable(null);
      Plan any = typed(vertex, type).limitedTo(type, classes);
      block.assembly.join(
          areDisjoint(classes) ? any : new Plan.Distinct(new Plan.Project(List.of(vertex), any)),
          List.of(vertex));
    }
  }

  /// Whether it is known that no vertex has two of some classes.
  private boolean areDisjoint(List<Term> classes) {
    long type = translation.graph.id(Mapping.RDF_TYPE);
    Set<Long> ids = classes.stream().map(translation.graph::id).collect(Collectors.toSet());
    return schema.graph() instanceof DeltaGraph graph
        && !graph.hasChanged(type)
        && Arrays.stream(graph.links(type).subjects().kinds())
            .mapToObj(graph.kinds()::get)
            .allMatch(
                kind ->
                    kind.category() == Kind.Category.TYPED
                        && Arrays.stream(kind.signature()).filter(ids::contains).count() < 2);
  }

  private static Plan.Pattern typed(Variable vertex, Operand type) {
    return Translation.edge(vertex, new Constant(Mapping.RDF_TYPE), type);
  }

  private boolean isLabelled(long type, P<?> predicate) {
    Term name = Term.Literal.string(schema.types().name((Term.Iri) schema.term(type)));
    return new Check(Literals.OWN_KEY, Test.of(predicate).orElseThrow())
        .passes(name, translation.transaction.control());
  }

  /// The classes of which a vertex must have one, if that is all that a predicate asks.
  private Optional<List<Term>> classes(P<?> predicate) {
    try {
      return Lookup.labels(predicate)
          .map(
              names ->
                  names.stream()
                      .filter(name -> schema.labels().name(schema.labels().iri(name)).equals(name))
                      .<Term>map(schema.labels()::iri)
                      .toList());
    } catch (StatementException _) {
      // Several classes end in that word, so they go by their whole IRIs.
      return Optional.empty();
    }
  }
}
