package dev.kindred.sparql.inference;

import dev.kindred.algebra.Evaluation;
import dev.kindred.sparql.inference.ontology.Definition;
import dev.kindred.sparql.inference.ontology.Role;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.typestats.IdRanges;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// What follows from the triples in one [GraphScope] of one state of a store. Safe for many
/// threads.
final class Entailment {
  private final Graph stored;
  private final GraphScope scope;
  private final Rules rules;
  private final Hierarchies hierarchies;
  private final Map<Long, StoredRelation> storedRelations = new ConcurrentHashMap<>();
  private final Map<Long, Relation> relations = new ConcurrentHashMap<>();
  private final Memo.Table<IdRanges> members;
  private final Supplier<Asserted> asserted = new Lazy<>(this::findAsserted);
  private volatile @Nullable IdRanges classes;

  /// What says outright that something is of a class: `rdf:type` and the roles below it.
  private record Asserted(Relation types, Relation members, boolean isStored) {}

  Entailment(Graph stored, GraphScope scope, Rules rules, Memo memo) {
    this.stored = stored;
    this.scope = scope;
    this.rules = rules;
    this.members = memo.sets();
    this.hierarchies = new Hierarchies(this, memo);
  }

  Graph stored() {
    return stored;
  }

  Rules rules() {
    return rules;
  }

  Space space() {
    return scope.merged() ? Space.MERGED : Space.BY_GRAPH;
  }

  /// A reading that gives all the members of any class.
  Reading reading(Evaluation limits) {
    return new Reading() {
      @Override
      public IdRanges members(long type) {
        IdRanges known = kept(type);
        return known != null ? known : new Solver(Entailment.this, limits).solve(type);
      }

      @Override
      public boolean isSettled() {
        return true;
      }

      @Override
      public Evaluation limits() {
        return limits;
      }
    };
  }

  /// All the members of a class, if they have been found.
  @Nullable IdRanges kept(long type) {
    return members.get(type);
  }

  void keep(long type, IdRanges all) {
    members.put(type, all);
  }

  /// The vertices that may have members.
  IdRanges classes(Reading reading) {
    IdRanges known = classes;
    if (known == null) {
      known = findClasses(reading);
      classes = assertsByStoredEdges() ? known : null;
    }
    return known;
  }

  private IdRanges findClasses(Reading reading) {
    IdRanges found = rules.concludedClasses();
    List<Relation> leaves = assertedMembers().leaves();
    for (Relation leaf : leaves) {
      if (!(leaf instanceof Typing)) {
        found = found.union(space().vertices(leaf.sources(IdRanges.NONE, reading)));
      }
    }
    // Where rdf:type implies its own inverse, each member of a class is a class too.
    IdRanges fresh = leaves.contains(new Typing(this, false)) ? found : IdRanges.NONE;
    while (!fresh.isEmpty()) {
      List<IdRanges> each = Arrays.stream(fresh.toArray()).mapToObj(reading::members).toList();
      fresh = space().vertices(IdRanges.unionOf(each)).minus(found);
      found = found.union(fresh);
    }
    return found;
  }

  Relation asserted() {
    return asserted.get().types();
  }

  Relation assertedMembers() {
    return asserted.get().members();
  }

  boolean assertsByStoredEdges() {
    return asserted.get().isStored();
  }

  private Asserted findAsserted() {
    Relation types = Relation.Union.of(parts(rules.below(rules.type), true));
    return new Asserted(
        types, types.reverse(), types.leaves().stream().allMatch(StoredRelation.class::isInstance));
  }

  StoredRelation stored(long role) {
    return storedRelations.computeIfAbsent(role, _ -> new StoredRelation(stored, scope, role));
  }

  /// All the edges of a role.
  Relation relation(long role) {
    return relations.computeIfAbsent(role, _ -> Relation.Union.of(parts(rules.below(role), false)));
  }

  /// Relations that together have the sources of some roles, among which are all those below them.
  List<Relation> withSourcesOf(long[] roles) {
    return steps(roles, false);
  }

  /// The edges of some roles, among which are all those below them.
  ///
  /// @param asserting whether these are what [Typing] itself starts from
  private List<Relation> parts(long[] roles, boolean asserting) {
    List<long[]> chains = new ArrayList<>();
    for (long role : roles) {
      if (rules.isTransitive(role)) {
        chains.add(rules.below(role));
      }
    }
    chains.sort(Comparator.comparingInt(chain -> -chain.length));
    List<Relation> parts = new ArrayList<>();
    long[] rest = roles;
    for (long[] chain : chains) {
      // A transitive role that is no longer left lies below one that has been taken.
      long[] others = without(rest, chain);
      if (others.length < rest.length) {
        parts.add(new Relation.Closure(Relation.Union.of(steps(chain, asserting))));
        rest = others;
      }
    }
    parts.addAll(steps(rest, asserting));
    if (asserting) {
      parts.remove(new Typing(this, false));
    }
    return parts;
  }

  /// The same without the edges that transitivity adds.
  private List<Relation> steps(long[] roles, boolean asserting) {
    List<Relation> steps = new ArrayList<>();
    long[] rest = roles;
    for (long role : new long[] {rules.type, Role.inverse(rules.type)}) {
      if (Rules.has(roles, role)) {
        steps.add(new Typing(this, Role.isInverse(role)));
        rest = asserting ? rest : without(rest, rules.below(role));
      }
    }
    for (long role : rest) {
      if (!stored(role).near().isEmpty()) {
        steps.add(stored(role));
      }
      for (Definition.HasValue value : rules.values(Role.property(role))) {
        steps.add(new Relation.Valued(space(), value.type(), value.value(), value.role() != role));
      }
      steps.addAll(hierarchies.unstated(role));
    }
    return steps;
  }

  private static long[] without(long[] roles, long[] others) {
    return Arrays.stream(roles).filter(role -> !Rules.has(others, role)).toArray();
  }
}
