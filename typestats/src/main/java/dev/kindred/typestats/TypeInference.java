package dev.kindred.typestats;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// Narrows each variable of a pattern to a set of kinds, until nothing changes.
///
/// It never reads a kind's signature. That a kind's members have a type is known by counting the
/// type's members within the kind, which is as exact for the generic kind, for any named graph and
/// for any other constant as it is for a plain class.
public final class TypeInference {
  /// The most values of a variable whose neighbours are read one by one.
  private static final int FEW = 64;

  private final Graph graph;
  private final Kinds kinds;
  private final List<Variable> variables;
  private final Map<Variable, Integer> numbers = new HashMap<>();
  private final List<Link> links = new ArrayList<>();
  private final BitSet[] possible;
  private final @Nullable IdRanges[] limits;
  private final long[] @Nullable [] neighbourKinds;
  private boolean contradicted;

  private TypeInference(Plan.Pattern pattern, Graph graph) {
    this.graph = graph;
    this.kinds = graph.kinds();
    this.variables = List.copyOf(Variables.named(pattern));
    this.possible = new BitSet[variables.size()];
    this.limits = new IdRanges[variables.size()];
    for (int variable = 0; variable < possible.length; variable++) {
      numbers.put(variables.get(variable), variable);
      possible[variable] = new BitSet(kinds.count());
      possible[variable].set(0, kinds.count());
    }
    for (Edge edge : new LinkedHashSet<>(pattern.edges())) {
      Link.End predicate = resolve(edge.predicate());
      Link.End object = resolve(edge.object());
      if (predicate.isConstant() && object.isConstant()) {
        predicate = new Link.End(Link.NO_VARIABLE, graph.predicateTo(predicate.id(), object.id()));
      }
      links.add(
          new Link(
              edge,
              resolve(edge.subject()),
              predicate,
              object,
              Link.resolve(edge.scope(), graph.dictionary()),
              edge.scope() instanceof Scope.Each each ? number(each.graph()) : Link.NO_VARIABLE));
    }
    contradicted |= graph.quadCount() == 0;
    this.neighbourKinds = new long[links.size()][];
  }

  /// The pattern with its types, or nothing if it is proved to have no match.
  public static Optional<TypedPattern> infer(
      Plan.Pattern pattern, Graph graph, Evaluation evaluation) {
    return new TypeInference(pattern, graph).run(pattern, evaluation);
  }

  /// The same where some variables can only have some kinds.
  public static Optional<TypedPattern> infer(
      Plan.Pattern pattern, Map<Variable, BitSet> kinds, Graph graph, Evaluation evaluation) {
    TypeInference inference = new TypeInference(pattern, graph);
    kinds.forEach((variable, allowed) -> inference.narrow(inference.number(variable), allowed));
    return inference.run(pattern, evaluation);
  }

  private Optional<TypedPattern> run(Plan.Pattern pattern, Evaluation evaluation) {
    pattern
        .candidates()
        .forEach(
            (variable, terms) ->
                limit(number(variable), IdRanges.points(Link.findAll(terms, graph.dictionary()))));
    links.forEach(this::applyFormation);
    for (int index = 0; index < links.size() && !contradicted; index++) {
      evaluation.checkCancelled();
      readNeighbours(index);
    }
    propagate(evaluation);
    List<Expression> conditions = new ArrayList<>();
    for (Expression condition : pattern.conditions()) {
      if (!contradicted && !turnIntoRanges(condition, evaluation)) {
        conditions.add(condition);
      }
    }
    if (!pattern.conditions().isEmpty()) {
      propagate(evaluation);
    }
    return contradicted ? Optional.empty() : Optional.of(conclude(conditions));
  }

  private Link.End resolve(Operand operand) {
    return switch (operand) {
      case Variable variable -> new Link.End(number(variable), Dictionary.NONE);
      case Constant constant -> {
        long id = graph.dictionary().find(constant.term());
        contradicted |= id == Dictionary.NONE;
        yield new Link.End(Link.NO_VARIABLE, id);
      }
    };
  }

  private int number(Variable variable) {
    return Objects.requireNonNull(numbers.get(variable));
  }

  /// Keeps each end to the kinds that have the predicate at all.
  private void applyFormation(Link link) {
    IdRanges predicateLimit =
        link.predicate().isConstant() ? null : limits[link.predicate().variable()];
    long[] predicates;
    if (link.predicate().isConstant()) {
      predicates = new long[] {link.predicate().id()};
    } else if (predicateLimit != null && predicateLimit.size() <= FEW) {
      predicates = predicateLimit.toArray();
    } else {
      return;
    }
    for (Direction direction : Direction.values()) {
      BitSet found = new BitSet(kinds.count());
      for (long predicate : predicates) {
        for (int kind : graph.links(predicate).sources(direction).kinds()) {
          found.set(kind);
        }
      }
      contradicted |= found.isEmpty();
      if (!link.source(direction).isConstant()) {
        narrow(link.source(direction).variable(), found);
      }
    }
  }

  /// Keeps a variable to the kinds that its constant's neighbours, or its few values', really have.
  private void readNeighbours(int index) {
    Link link = links.get(index);
    if (!link.predicate().isConstant()) {
      return;
    }
    for (Direction direction : Direction.values()) {
      Link.End source = link.source(direction);
      Link.End target = link.target(direction);
      IdRanges limit = source.isConstant() ? null : limits[source.variable()];
      if (!source.isConstant() && (limit == null || limit.size() > FEW)) {
        continue;
      }
      Adjacency adjacency = graph.adjacency(link.predicate().id(), direction, link.scope());
      if (target.isConstant()) {
        IdRanges only = IdRanges.of(target.id(), target.id() + 1);
        contradicted |=
            limit == null
                && direction == Direction.FORWARD
                && NeighbourList.countWithin(adjacency, source.id(), only) == 0;
        continue;
      }
      BitSet wanted = possible[target.variable()];
      BitSet found = new BitSet(kinds.count());
      for (long vertex : limit == null ? new long[] {source.id()} : limit.toArray()) {
        long[] counts = NeighbourList.countByKind(adjacency, vertex, kinds, wanted);
        for (int kind = wanted.nextSetBit(0); kind >= 0; kind = wanted.nextSetBit(kind + 1)) {
          if (counts[kind] > 0) {
            found.set(kind);
          }
        }
        if (limit == null) {
          neighbourKinds[index] = counts;
        }
      }
      narrow(target.variable(), found);
    }
  }

  /// Drops each kind that no possible kind at the other end links to, up to a fixed point.
  private void propagate(Evaluation evaluation) {
    int[] sizesWhenRead = new int[links.size()];
    for (boolean changed = true; changed && !contradicted; ) {
      evaluation.checkCancelled();
      changed = false;
      for (int index = 0; index < links.size(); index++) {
        Link link = links.get(index);
        if (link.predicate().isConstant()
            && !link.subject().isConstant()
            && !link.object().isConstant()
            && sizesWhenRead[index] != possibleAtEnds(link)) {
          changed |= applyDerivation(link);
          sizesWhenRead[index] = possibleAtEnds(link);
        }
      }
    }
  }

  private int possibleAtEnds(Link link) {
    return possible[link.subject().variable()].cardinality()
        + possible[link.object().variable()].cardinality();
  }

  private boolean applyDerivation(Link link) {
    KindLinks.Derivation pairs = graph.links(link.predicate().id()).pairs();
    if (pairs == null) {
      return false;
    }
    BitSet subjects = possible[link.subject().variable()];
    BitSet objects = possible[link.object().variable()];
    boolean loop = link.subject().equals(link.object());
    BitSet linkedSubjects = new BitSet(kinds.count());
    BitSet linkedObjects = new BitSet(kinds.count());
    for (int pair = 0; pair < pairs.edges().length; pair++) {
      int subject = pairs.subjectKinds()[pair];
      int object = pairs.objectKinds()[pair];
      if (subjects.get(subject) && objects.get(object) && (!loop || subject == object)) {
        linkedSubjects.set(subject);
        linkedObjects.set(object);
      }
    }
    int before = possibleAtEnds(link);
    narrow(link.subject().variable(), linkedSubjects);
    narrow(link.object().variable(), linkedObjects);
    return possibleAtEnds(link) < before;
  }

  /// Limits the condition's variable to the ids that can meet it, and says whether they all do.
  private boolean turnIntoRanges(Expression condition, Evaluation evaluation) {
    Set<Variable> read = Expressions.variables(condition);
    if (read.size() != 1) {
      return false;
    }
    int variable = number(read.iterator().next());
    ConditionRanges ranges = new ConditionRanges(graph.dictionary(), evaluation);
    IdRanges.Builder allowed = new IdRanges.Builder();
    boolean exact = true;
    boolean narrows = false;
    for (int index : possible[variable].stream().toArray()) {
      ConditionRanges.Cover cover = ranges.cover(condition, kinds.get(index));
      allowed.add(cover.ids());
      exact &= cover.exact();
      narrows |= cover.ids().size() < kinds.size(index);
    }
    if (exact || narrows) {
      limit(variable, allowed.build());
    }
    return exact;
  }

  private void limit(int variable, IdRanges ids) {
    IdRanges before = limits[variable];
    IdRanges limit = before == null ? ids : before.intersect(ids);
    limits[variable] = limit;
    BitSet found = new BitSet(kinds.count());
    for (int range = 0; range < limit.count(); range++) {
      found.set(kinds.indexOf(limit.from(range)), kinds.indexOf(limit.to(range) - 1) + 1);
    }
    narrow(variable, found);
  }

  private void narrow(int variable, BitSet found) {
    possible[variable].and(found);
    contradicted |= possible[variable].isEmpty();
  }

  private TypedPattern conclude(List<Expression> conditions) {
    BitSet implied = new BitSet();
    boolean[] required = new boolean[variables.size()];
    for (int index = 0; index < links.size(); index++) {
      Link link = links.get(index);
      int variable = Math.max(link.subject().variable(), link.object().variable());
      long[] counts = neighbourKinds[index];
      if (counts != null && link.isPlain() && coversKinds(counts, possible[variable])) {
        implied.set(index);
        required[variable] = true;
      }
    }
    List<TypedPattern.Domain> domains = new ArrayList<>();
    for (int variable = 0; variable < possible.length; variable++) {
      domains.add(domain(variable, required[variable]));
    }
    return new TypedPattern(graph, variables, links, implied, domains, conditions, neighbourKinds);
  }

  private boolean coversKinds(long[] counts, BitSet wanted) {
    for (int kind = wanted.nextSetBit(0); kind >= 0; kind = wanted.nextSetBit(kind + 1)) {
      if (counts[kind] != kinds.size(kind)) {
        return false;
      }
    }
    return true;
  }

  private TypedPattern.Domain domain(int variable, boolean required) {
    BitSet set = possible[variable];
    int[] members = new int[set.cardinality()];
    IdRanges.Builder builder = new IdRanges.Builder();
    for (int index = 0, kind = -1; index < members.length; index++) {
      kind = set.nextSetBit(kind + 1);
      members[index] = kind;
      builder.add(kinds.first(kind), kinds.end(kind));
    }
    IdRanges all = builder.build();
    IdRanges limit = limits[variable];
    IdRanges ids = limit == null ? all : all.intersect(limit);
    return new TypedPattern.Domain(
        members, ids, ids.size() == all.size(), required || limit != null);
  }
}
