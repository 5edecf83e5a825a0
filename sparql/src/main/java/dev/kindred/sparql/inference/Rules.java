package dev.kindred.sparql.inference;

import dev.kindred.sparql.Inference;
import dev.kindred.sparql.inference.ontology.Definition;
import dev.kindred.sparql.inference.ontology.Ontology;
import dev.kindred.sparql.inference.ontology.Role;
import dev.kindred.sparql.inference.ontology.Schema;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import dev.kindred.typestats.IdRanges;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/// An [Ontology] arranged for the questions that inference asks, with the meaning that RDFS and OWL
/// give their own terms. Each answer is worked out when it is first needed, and outlasts writes to
/// the data. Safe for many threads.
final class Rules {
  /// The predicates that inference concludes whether or not the store has them.
  static final List<Term> CONCLUDED =
      Stream.of(Vocabulary.RDF_TYPE, Schema.SUB_CLASS_OF, Schema.SUB_PROPERTY_OF)
          .<Term>map(Term.Iri::new)
          .toList();

  final Ontology ontology;

  /// The roles of [#CONCLUDED].
  final long type;

  final long subClassOf;
  final long subPropertyOf;

  private final long[] ids;
  private final long equivalentClass;
  private final long equivalentProperty;
  private final Memo memo = new Memo();
  private final Memo.Table<Grounds> grounds =
      memo.table(
          Grounds.class,
          each ->
              (long) Long.BYTES
                  * (each.classes().length + each.roles().length + each.definitions().size()));
  private final Memo.Table<IdRanges> implied = memo.sets();
  private final Map<Long, long[]> below = new ConcurrentHashMap<>();
  private final Supplier<long[]> rolesWithoutEdges = new Lazy<>(this::findRolesWithoutEdges);
  private final Map<Long, List<Definition.HasValue>> valuesByProperty = new HashMap<>();
  private final Map<Long, Consequences> consequences = new ConcurrentHashMap<>();
  private final Supplier<Index> index = new Lazy<>(this::index);
  private final Supplier<long[]> possibleWithoutEdges = new Lazy<>(this::findPossible);
  private final Supplier<IdRanges> concludedClasses = new Lazy<>(this::findClasses);

  /// All that makes something a member of a class.
  ///
  /// @param classes the class and those below it
  /// @param roles those whose every subject is a member
  /// @param definitions those that can add to the rest
  record Grounds(long[] classes, long[] roles, List<Definition> definitions) {}

  /// What follows for a vertex that has an edge of some role.
  ///
  /// @param roles the roles that it then has
  /// @param domains classes that it is then in
  /// @param possible classes that it may be in, depending on where the edge leads
  record Consequences(long[] roles, long[] domains, long[] possible) {}

  private record Index(
      Map<Long, List<Definition>> byRole, Map<Long, List<Definition.Intersection>> byMember) {}

  /// @param ids those of [#CONCLUDED]
  Rules(Ontology ontology, long[] ids, Dictionary dictionary) {
    this.ontology = ontology;
    this.ids = ids;
    this.equivalentClass = dictionary.find(new Term.Iri(Schema.EQUIVALENT_CLASS));
    this.equivalentProperty = dictionary.find(new Term.Iri(Schema.EQUIVALENT_PROPERTY));
    this.type = Role.of(ids[0]);
    this.subClassOf = Role.of(ids[1]);
    this.subPropertyOf = Role.of(ids[2]);
    for (Definition definition : ontology.definitions()) {
      if (definition instanceof Definition.HasValue value) {
        valuesByProperty
            .computeIfAbsent(Role.property(value.role()), _ -> new ArrayList<>())
            .add(value);
      }
    }
  }

  static long role(long property, Direction direction) {
    return direction == Direction.FORWARD ? Role.of(property) : Role.inverse(Role.of(property));
  }

  /// The role as it is written, for a role or its inverse.
  static long written(long role) {
    return Role.of(Role.property(role));
  }

  static boolean has(long[] ascending, long wanted) {
    return Arrays.binarySearch(ascending, wanted) >= 0;
  }

  boolean isOwl() {
    return ontology.level() == Inference.OWL;
  }

  /// Whether it is right for a state that has some ontology, and some ids for [#CONCLUDED].
  boolean serves(Ontology other, long[] concluded) {
    return ontology.equals(other) && Arrays.equals(ids, concluded);
  }

  /// Whether a property may have other edges than its stored ones.
  boolean widens(long property) {
    long role = Role.of(property);
    return role == type
        || isTransitive(role)
        || has(ontology.roles().members(), role)
        || valuesByProperty.containsKey(property);
  }

  boolean isTransitive(long role) {
    return written(role) == subClassOf
        || written(role) == subPropertyOf
        || ontology.isTransitive(Role.property(role));
  }

  /// The restrictions that give their members a value of a property or of its inverse.
  List<Definition.HasValue> values(long property) {
    return valuesByProperty.getOrDefault(property, List.of());
  }

  /// A role and all that imply it, ascending.
  long[] below(long role) {
    return below.computeIfAbsent(role, _ -> belowAny(role));
  }

  private long[] belowAny(long... roles) {
    long[] all = ontology.roles().below(roles);
    for (int before = 0; isOwl() && all.length > before; ) {
      before = all.length;
      all = withEquivalence(all, subClassOf, equivalentClass);
      all = withEquivalence(all, subPropertyOf, equivalentProperty);
    }
    return all;
  }

  private long[] withEquivalence(long[] roles, long hierarchy, long id) {
    if (id == Dictionary.NONE || !(has(roles, hierarchy) || has(roles, Role.inverse(hierarchy)))) {
      return roles;
    }
    LongStream both = LongStream.of(Role.of(id), Role.inverse(Role.of(id)));
    return ontology.roles().below(LongStream.concat(Arrays.stream(roles), both).toArray());
  }

  Grounds grounds(long wanted) {
    return grounds.get(wanted, () -> findGrounds(wanted));
  }

  private Grounds findGrounds(long wanted) {
    long[] classes = ontology.classes().below(wanted);
    List<Definition> candidates = ontology.definitions();
    if (classes.length < candidates.size()) {
      candidates = new ArrayList<>();
      for (long each : classes) {
        candidates.addAll(ontology.definitions(each));
      }
    }
    LongStream.Builder roles = LongStream.builder();
    for (long role : ontology.rolesWithDomain(classes)) {
      roles.add(role);
    }
    List<Definition> definitions = new ArrayList<>();
    for (Definition definition : candidates) {
      if (!has(classes, definition.type())) {
        continue;
      }
      if (definition instanceof Definition.SomeValues some && some.filler() == Dictionary.NONE) {
        roles.add(some.role());
      } else if (!(definition instanceof Definition.Intersection all
          && all.members().stream().anyMatch(member -> has(classes, member)))) {
        definitions.add(definition);
      }
    }
    return new Grounds(classes, belowAny(roles.build().toArray()), definitions);
  }

  /// Some classes with those above them, and the intersections of any of those.
  IdRanges implied(IdRanges classes) {
    return implied.get(classes, () -> IdRanges.points(findImplied(classes.toArray())));
  }

  private long[] findImplied(long[] classes) {
    long[] all = ontology.classes().above(classes);
    while (true) {
      long[] known = all;
      long[] more =
          Arrays.stream(known)
              .mapToObj(each -> index.get().byMember().getOrDefault(each, List.of()))
              .flatMap(List::stream)
              .filter(each -> !has(known, each.type()))
              .filter(each -> each.members().stream().allMatch(member -> has(known, member)))
              .mapToLong(Definition::type)
              .toArray();
      if (more.length == 0) {
        return known;
      }
      all =
          ontology
              .classes()
              .above(LongStream.concat(Arrays.stream(known), Arrays.stream(more)).toArray());
    }
  }

  Consequences consequences(long role) {
    Consequences known = consequences.get(role);
    return known != null ? known : consequences.computeIfAbsent(role, this::consequencesOf);
  }

  private Consequences consequencesOf(long... some) {
    long[] roles = ontology.roles().above(some);
    return new Consequences(
        roles,
        Arrays.stream(roles).flatMap(role -> Arrays.stream(ontology.domains(role))).toArray(),
        Arrays.stream(roles)
            .mapToObj(role -> index.get().byRole().getOrDefault(role, List.of()))
            .flatMap(List::stream)
            .mapToLong(Definition::type)
            .distinct()
            .toArray());
  }

  /// The roles that a vertex may have without any stored edge that implies them.
  long[] rolesWithoutEdges() {
    return rolesWithoutEdges.get();
  }

  private long[] findRolesWithoutEdges() {
    return ontology
        .roles()
        .above(
            LongStream.concat(
                    LongStream.of(type, subClassOf, subPropertyOf),
                    valuesByProperty.keySet().stream().mapToLong(Role::of))
                .flatMap(role -> LongStream.of(role, Role.inverse(role)))
                .toArray());
  }

  /// The classes that a vertex may be in by [#rolesWithoutEdges].
  long[] possibleWithoutEdges() {
    return possibleWithoutEdges.get();
  }

  private long[] findPossible() {
    Consequences all = consequencesOf(rolesWithoutEdges());
    return LongStream.concat(Arrays.stream(all.domains()), Arrays.stream(all.possible()))
        .distinct()
        .toArray();
  }

  /// The classes that may have members although nothing is stated to be of them.
  IdRanges concludedClasses() {
    return concludedClasses.get();
  }

  private IdRanges findClasses() {
    long[] others =
        LongStream.concat(
                Arrays.stream(ontology.rolesWithDomains())
                    .flatMap(role -> Arrays.stream(ontology.domains(role))),
                ontology.definitions().stream().mapToLong(Definition::type))
            .sorted()
            .toArray();
    return IdRanges.points(ontology.classes().members()).union(IdRanges.points(others));
  }

  private Index index() {
    Index made = new Index(new HashMap<>(), new HashMap<>());
    for (Definition definition : ontology.definitions()) {
      switch (definition) {
        case Definition.HasValue value -> file(made.byRole(), value.role(), value);
        case Definition.SomeValues some -> file(made.byRole(), some.role(), some);
        case Definition.Intersection all ->
            all.members().forEach(member -> file(made.byMember(), member, all));
      }
    }
    return made;
  }

  private static <T> void file(Map<Long, List<T>> lists, long key, T item) {
    lists.computeIfAbsent(key, _ -> new ArrayList<>()).add(item);
  }
}
