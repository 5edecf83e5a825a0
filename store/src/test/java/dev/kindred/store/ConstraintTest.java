package dev.kindred.store;

import static dev.kindred.store.Quad.iri;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.store.constraint.Declaration;
import dev.kindred.store.constraint.Declaration.Sort;
import dev.kindred.store.constraint.Name;
import dev.kindred.store.constraint.ViolationException;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Random changes are committed exactly when a naive reading of all the quads finds no fault.
class ConstraintTest {
  private static final Term TYPE = new Term.Iri(Vocabulary.RDF_TYPE);
  private static final Term REIFIES = new Term.Iri(Vocabulary.RDF_REIFIES);
  private static final Term MARK = new Term.Iri(Vocabulary.HAS_PARALLELS);

  /// Each list has the spellings of one value. They are in the order in which values sort.
  private static final List<List<Term>> VALUES =
      List.of(
          List.of(Term.Literal.string("1"), Term.Literal.typed("1", "http://example.org/unit")),
          List.of(Term.Literal.string("a"), Term.Literal.tagged("a", "en"), xsd("a", "integer")),
          List.of(Term.TRUE, xsd("1", "boolean")),
          List.of(xsd("0.1", "float"), xsd("0.10", "decimal"), xsd("1e-1", "double")),
          List.of(xsd("1", "integer"), xsd("01", "integer"), xsd("1.0", "double"), xsd("1", "int")),
          List.of(xsd("300", "byte"), xsd("300", "integer")),
          List.of(xsd("9007199254740992", "integer"), xsd("9007199254740992", "double")),
          List.of(xsd("9007199254740993", "integer")));

  /// Lists, and the places of their elements among those values.
  private static final Map<Term, List<Integer>> LISTS =
      Map.of(
          Term.Literal.typed("[\"a\",1]", Vocabulary.COMPOSITE), List.of(1, 4),
          Term.Literal.typed("[\"\\u0061\", 1.0]", Vocabulary.COMPOSITE), List.of(1, 4),
          Term.Literal.typed("[1]", Vocabulary.COMPOSITE), List.of(4));

  @TempDir Path folder;

  @Test
  void commitsAreRefusedExactlyWhenTheyBreakAConstraint() {
    int[] outcomes = new int[2];
    for (int seed = 0; seed < Integer.getInteger("kindred.graphs", 12); seed++) {
      Random random = new Random(seed);
      Declaration constraint =
          constraint(
              List.of(Sort.UNIQUE, Sort.UNIQUE, Sort.KEY, Sort.EXISTENCE).get(seed / 2 % 4),
              seed % 2 == 1,
              seed % 3 == 2 ? List.of("k", "m") : List.of("k"));
      StoreOptions options = new StoreOptions(1000, Quad.quickOptions());
      try (Store store = Store.openOrCreate(folder.resolve("store" + seed), options)) {
        Set<Quad> quads = new LinkedHashSet<>();
        declare(store, constraint);
        for (int step = 0; step < 6; step++) {
          // A load puts the values into kinds of their own.
          Set<Quad> loaded = new LinkedHashSet<>(quads);
          loaded.addAll(someQuads(random));
          boolean holds = holds(constraint, loaded);
          assertThat(succeeds(() -> Quad.load(store, loaded, Quad.quickOptions())))
              .as("seed %d, %s", seed, loaded)
              .isEqualTo(holds);
          quads.addAll(holds ? loaded : Set.of());
          try (Transaction transaction = store.begin()) {
            for (int change = 0; change < 150; change++) {
              outcomes[change(transaction, constraint, quads, random) ? 1 : 0]++;
            }
            transaction.commit();
          }
          assertThat(store.newest().graph().quadCount()).isEqualTo(quads.size());
        }
      }
    }
    assertThat(outcomes[0]).isGreaterThan(500);
    assertThat(outcomes[1]).isGreaterThan(500);
  }

  /// Toggles a few quads, and toggles them back if that breaks the constraint.
  private static boolean change(
      Transaction transaction, Declaration constraint, Set<Quad> quads, Random random) {
    List<Quad> toggled = new ArrayList<>(random.nextInt(3) == 0 ? List.of() : someQuads(random));
    toggled.removeAll(quads);
    quads.stream().filter(_ -> random.nextInt(16) == 0).forEach(toggled::add);
    toggle(transaction, toggled, quads);
    boolean holds = holds(constraint, quads);
    assertThat(succeeds(transaction::checkConstraints))
        .as("%s after toggling %s: %s", constraint, toggled, quads)
        .isEqualTo(holds);
    if (!holds) {
      toggle(transaction, toggled, quads);
    }
    return holds;
  }

  @Test
  void aViolationNamesItsCauseAndLeavesTheStoreAsItWas() {
    Declaration unique = constraint(Sort.UNIQUE, false, List.of("k"));
    try (Store store = Store.openOrCreate(folder, new StoreOptions(100, Quad.quickOptions()))) {
      declare(store, unique);
      Quad.load(store, members(0, 10_000), Quad.quickOptions());
    }
    try (Store store = Store.open(folder, new StoreOptions(100, Quad.quickOptions()))) {
      assertThat(Declaration.all(store.newest().graph().metadata())).containsExactly(unique);
      // Through the log, and through a new generation.
      for (int others : List.of(0, 2000)) {
        List<Quad> quads = members(10_000, 10_000 + others);
        quads.add(new Quad(iri("twin"), TYPE, iri("C"), null));
        quads.add(new Quad(iri("twin"), iri("k"), xsd("7.0", "double"), null));
        assertThatThrownBy(() -> Quad.load(store, quads, Quad.quickOptions()))
            .isInstanceOf(ViolationException.class)
            .hasMessageContainingAll("`c`", "/v7>", "/twin>", "`k` = 7");
        try (Transaction transaction = store.begin()) {
          quads.forEach(quad -> quad.addTo(transaction::add));
          assertThatThrownBy(transaction::commit).isInstanceOf(ViolationException.class);
        }
        assertThat(store.newest().graph().quadCount()).isEqualTo(20_000);
      }
      store.check();
      try (Transaction transaction = store.begin()) {
        transaction.withdraw(unique);
        members(7, 8).getFirst().addTo(transaction::add);
        new Quad(iri("v8"), iri("k"), Term.Literal.integer(8), null).addTo(transaction::remove);
        new Quad(iri("v8"), iri("k"), Term.Literal.integer(7), null).addTo(transaction::add);
        transaction.commit();
      }
      assertThatThrownBy(() -> declare(store, unique)).isInstanceOf(ViolationException.class);
      assertThat(Declaration.all(store.newest().graph().metadata())).isEmpty();
    }
  }

  @Test
  void aKeyThatChangesItsMeaningIsCheckedOnAllMembers() {
    try (Store store = Store.openOrCreate(folder)) {
      Quad.load(store, members(0, 3), Quad.quickOptions());
      declare(store, constraint(Sort.EXISTENCE, false, List.of("k")));
      try (Transaction transaction = store.begin()) {
        new Quad(iri("other"), new Term.Iri("urn:own:k"), Term.TRUE, null).addTo(transaction::add);
        assertThatThrownBy(transaction::commit).hasMessageContaining("must have the property `k`");
      }
    }
  }

  private static List<Quad> members(int from, int to) {
    List<Quad> quads = new ArrayList<>();
    for (int number = from; number < to; number++) {
      quads.add(new Quad(iri("v" + number), TYPE, iri("C"), null));
      quads.add(new Quad(iri("v" + number), iri("k"), Term.Literal.integer(number), null));
    }
    return quads;
  }

  /// Its names mean those of [Quad#iri] by their local parts.
  private static Declaration constraint(Sort sort, boolean onEdges, List<String> keys) {
    String owner = onEdges ? "p" : "C";
    return new Declaration(
        "c",
        sort,
        onEdges,
        List.of(new Name("urn:own:" + owner, owner)),
        keys.stream().map(key -> new Name("urn:own:" + key, key)).toList());
  }

  private static void declare(Store store, Declaration declaration) {
    try (Transaction transaction = store.begin()) {
      transaction.declare(declaration);
      transaction.commit();
    }
  }

  private static boolean succeeds(Runnable work) {
    try {
      work.run();
      return true;
    } catch (ViolationException _) {
      return false;
    }
  }

  private static void toggle(Transaction transaction, List<Quad> toggled, Set<Quad> quads) {
    for (Quad quad : toggled) {
      quad.addTo(quads.remove(quad) || !quads.add(quad) ? transaction::remove : transaction::add);
    }
  }

  /// Some of the quads of one vertex or one edge.
  private static Set<Quad> someQuads(Random random) {
    Term vertex = iri("v" + random.nextInt(5));
    Term holder =
        random.nextBoolean() ? vertex : new Term.Iri(Vocabulary.PARALLEL + random.nextInt(3));
    Term.TripleTerm edge =
        new Term.TripleTerm(
            iri("v" + random.nextInt(2)),
            iri(random.nextInt(5) == 0 ? "q" : "p"),
            random.nextInt(8) == 0 ? Term.TRUE : iri("v" + random.nextInt(2)));
    Set<Quad> quads =
        new LinkedHashSet<>(
            List.of(
                new Quad(holder, TYPE, iri(random.nextInt(4) == 0 ? "D" : "C"), null),
                new Quad(holder, iri("k"), value(random), random.nextInt(9) == 0 ? iri("g") : null),
                new Quad(holder, iri("m"), pick(VALUES.get(random.nextInt(2)), random), null),
                new Quad(edge.subject(), edge.predicate(), edge.object(), null),
                new Quad(holder, REIFIES, edge, null)));
    if (random.nextInt(6) == 0) {
      quads.add(new Quad(edge.predicate(), MARK, Term.TRUE, null));
    }
    quads.removeIf(_ -> random.nextInt(4) == 0);
    return quads;
  }

  private static Term value(Random random) {
    return switch (random.nextInt(8)) {
      case 0 -> iri("v0");
      case 1 ->
          pick(
              LISTS.keySet().stream().sorted(Comparator.comparing(Term::toString)).toList(),
              random);
      case 2, 3, 4 -> pick(VALUES.get(random.nextBoolean() ? 1 : 4), random);
      default -> pick(pick(VALUES, random), random);
    };
  }

  private static <T> T pick(List<T> options, Random random) {
    return options.get(random.nextInt(options.size()));
  }

  private static boolean holds(Declaration constraint, Set<Quad> all) {
    List<Quad> quads = all.stream().filter(quad -> quad.graph() == null).toList();
    Set<List<Object>> seen = new HashSet<>();
    for (List<Term> holders : constraint.onEdges() ? edges(quads) : vertices(quads)) {
      List<Object> values =
          constraint.keyNames().stream().map(key -> read(quads, holders, iri(key))).toList();
      if (values.contains(List.of())
          ? constraint.sort() != Sort.UNIQUE
          : constraint.sort().isUnique() && !seen.add(values)) {
        return false;
      }
    }
    return true;
  }

  private static List<List<Term>> vertices(List<Quad> quads) {
    return subjects(quads, TYPE, iri("C")).stream().map(List::of).toList();
  }

  private static List<List<Term>> edges(List<Quad> quads) {
    boolean marked = subjects(quads, MARK, Term.TRUE).contains(iri("p"));
    List<List<Term>> edges = new ArrayList<>();
    for (Quad quad : quads) {
      if (quad.predicate().equals(iri("p")) && quad.object() instanceof Term.Iri) {
        List<Term> reifiers =
            subjects(quads, REIFIES, new Term.TripleTerm(quad.subject(), iri("p"), quad.object()));
        edges.addAll(
            reifiers.isEmpty()
                ? List.of(List.of())
                : reifiers.stream()
                    .collect(
                        Collectors.groupingBy(
                            each -> marked && each.toString().contains("parallel") ? each : MARK))
                    .values());
      }
    }
    return edges;
  }

  private static List<Term> subjects(List<Quad> quads, Term predicate, Term object) {
    return quads.stream()
        .filter(quad -> quad.predicate().equals(predicate) && quad.object().equals(object))
        .map(Quad::subject)
        .toList();
  }

  /// One value's place, or a list of those, which is empty if there is no value.
  private static Object read(List<Quad> quads, List<Term> holders, Term key) {
    List<Object> values =
        quads.stream()
            .filter(quad -> holders.contains(quad.subject()) && quad.predicate().equals(key))
            .map(Quad::object)
            .filter(Term.Literal.class::isInstance)
            .<Object>map(
                term ->
                    LISTS.containsKey(term)
                        ? LISTS.get(term)
                        : IntStream.range(0, VALUES.size())
                            .filter(place -> VALUES.get(place).contains(term))
                            .findFirst()
                            .orElseThrow())
            .sorted(Comparator.comparing(Object::toString))
            .toList();
    return values.size() == 1 ? values.getFirst() : values;
  }

  private static Term xsd(String text, String datatype) {
    return Term.Literal.typed(text, Vocabulary.XSD + datatype);
  }
}
