package dev.kindred.sparql.inference.ontology;

import dev.kindred.sparql.Inference;
import dev.kindred.store.graph.Graph;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/// The axioms that one level of inference applies, on the ids of the graph that they were read
/// from. It does not hold that graph. Arrays ascend and have no repeats. Safe for many threads.
///
/// [Ontologies] gives the same object for as long as the axioms stay, so what is worked out from
/// one can be kept by its identity.
public final class Ontology {
  private final Inference level;
  private final Hierarchy classes;
  private final Hierarchy roles;

  /// Each role lies below its domains, whose ids are complemented to keep the two apart.
  private final Hierarchy domains;

  private final long[] transitive;
  private final List<Definition> definitions;
  private final Map<Long, List<Definition>> definitionsByClass;

  Ontology(
      Inference level,
      Hierarchy classes,
      Hierarchy roles,
      Pairs domains,
      long[] transitive,
      List<Definition> definitions) {
    this.level = level;
    this.classes = classes;
    this.roles = roles;
    Pairs apart = new Pairs();
    domains.forEach((role, type) -> apart.add(role, ~type));
    this.domains = new Hierarchy(apart);
    this.transitive = transitive;
    this.definitions = List.copyOf(definitions);
    this.definitionsByClass = definitions.stream().collect(Collectors.groupingBy(Definition::type));
  }

  /// Reads a graph's ontology afresh.
  public static Ontology read(Graph graph, Inference level) {
    return new AxiomReader(new SchemaTriples(graph, () -> {}), level).read();
  }

  public Inference level() {
    return level;
  }

  /// Each class lies below its superclasses. Under OWL, equivalent classes lie below each other, an
  /// intersection below its members, the members of a union below it, and a restriction below a
  /// wider one.
  public Hierarchy classes() {
    return classes;
  }

  /// Each [Role] lies below those that it implies, and so does its inverse below theirs. Under OWL
  /// that takes in equivalent, inverse and symmetric properties.
  public Hierarchy roles() {
    return roles;
  }

  /// The classes that are declared for the subjects of a [Role], without those of the roles above
  /// it, and without their superclasses. For an inverse these are the property's ranges.
  public long[] domains(long role) {
    return Arrays.stream(domains.directlyAbove(role)).map(type -> ~type).sorted().toArray();
  }

  /// The roles that have any of some classes among their [#domains], without the roles below them.
  public long[] rolesWithDomain(long... types) {
    return domains.linkCount() == 0
        ? new long[0]
        : Arrays.stream(domains.below(complements(types))).filter(role -> role >= 0).toArray();
  }

  /// All the roles that have [#domains].
  public long[] rolesWithDomains() {
    long[] members = domains.members();
    int first = Arrays.binarySearch(members, 0);
    return Arrays.copyOfRange(members, first < 0 ? -first - 1 : first, members.length);
  }

  private static long[] complements(long[] types) {
    return Arrays.stream(types).filter(type -> type >= 0).map(type -> ~type).toArray();
  }

  /// The properties, not roles, that are declared transitive. Callers must not change the array.
  public long[] transitive() {
    return transitive;
  }

  public boolean isTransitive(long property) {
    return Arrays.binarySearch(transitive, property) >= 0;
  }

  public List<Definition> definitions() {
    return definitions;
  }

  /// The definitions of one class, without those of its subclasses.
  public List<Definition> definitions(long type) {
    return definitionsByClass.getOrDefault(type, List.of());
  }

  /// Whether it has no axiom.
  public boolean isEmpty() {
    return classes.linkCount() + roles.linkCount() + domains.linkCount() + transitive.length == 0
        && definitions.isEmpty();
  }
}
