package dev.kindred.costmodel;

/// The engine's operators as the cost model knows them. Each declares what it counts as initiated,
/// explored and matched, and has default prices in nanoseconds for the [CostTerm]s, in their order.
public enum Operator {
  /// Explores and matches each id of a range, each source, or each of a constant's neighbours,
  /// whose list takes one scattered lookup.
  SCAN(0, 600, 2.0, 0.4, 0.3, 200),
  /// Initiates a lookup for each row, explores each neighbour, and matches those it keeps. Lookups
  /// of single neighbours, and neighbours copied in bulk, count as fractions.
  EXPAND(12, 8, 2.2, 0.8, 0.4, 200),
  /// Initiates a lookup for each row, and explores one neighbour for each halving of the list.
  CHECK(5, 8, 2.5, 0.5, 0.5, 250),
  /// Initiates a lookup for each row and list, and explores the neighbours that it marks or probes,
  /// or as many as its leaps are worth.
  INTERSECT(45, 40, 2.5, 1.0, 0.5, 600),
  /// Initiates a lookup for each row, and explores only where it must leave out some kinds.
  COUNT(7, 5, 2.0, 0.5, 0.5, 200),
  /// Initiates an insertion for each row.
  HASH_BUILD(20, 25, 0, 0, 1.5, 1500),
  /// Initiates a lookup for each row, and matches each partner.
  HASH_PROBE(8, 15, 0, 5.0, 1.5, 300),
  /// Initiates a comparison of ids for each row.
  RESTRICT(1.5, 0, 0, 0.5, 0.5, 120),
  /// Initiates each row for each operator and operand, and explores each text that it decodes. A
  /// scattered term is one that it gives to a function without a kernel.
  EVALUATE(1.5, 300, 50, 0.5, 0.5, 600),
  /// Initiates a comparison with the row before.
  COLLAPSE(2, 0, 0, 0.5, 0.5, 120),
  /// Initiates a hash lookup for each row, and matches each group.
  GROUP(5, 10, 0, 10, 0.5, 1200),
  /// Initiates each row, and explores each comparison.
  SORT(20, 0, 15, 0, 1.0, 1500),
  /// Initiates each row that it passes to a nested pipeline, and matches each that it gives out.
  APPLY(2, 150, 0, 1.0, 0.5, 400),
  /// Initiates a search for each row, and explores each edge.
  CLOSURE(300, 0, 3, 2.0, 0.5, 1500),
  /// Explores each edge between candidates while it finds them, initiates each choice of a
  /// candidate, and matches each row that it lists.
  BACKTRACK(300, 0, 25, 20, 1.0, 50_000),
  /// Migrating data: initiates a round trip to the owners, asks for a list for each row that it
  /// matches, and explores each neighbour that comes back.
  FETCH(250_000, 0, 8, 60, 0, 0),
  /// Migrating execution: initiates a round of jobs, matches each row that an owner looks up,
  /// explores each neighbour that it reads there, and copies each id that goes out or comes back.
  MIGRATE(1_200_000, 0, 2, 50, 10, 0),
  /// Starts a run and delivers the rows that it initiates.
  OUTPUT(0.2, 0, 0, 0, 0, 500);

  @SuppressWarnings("ImmutableEnumChecker") // Only copies leave this class.
  private final double[] defaults;

  Operator(double... defaults) {
    this.defaults = defaults;
  }

  double[] defaults() {
    return defaults.clone();
  }
}
