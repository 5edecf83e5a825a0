package dev.kindred.propertygraph.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.propertygraph.csv.ImportOptions.Flag;
import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.graph.Namespace;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.store.term.Term;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// On several threads, an import does what adding its rows one by one through [Mapping] does.
class ImporterPropertyTest {
  private static final Term KEY = Namespace.KEY.iri("n");

  @TempDir Path folder;
  private final Set<Term.TripleTerm> expected = new HashSet<>();
  private final Mapping.Triples added =
      (subject, predicate, object) -> expected.add(new Term.TripleTerm(subject, predicate, object));
  private final Set<String> ids = new HashSet<>();
  private final Map<Term.TripleTerm, List<Relationship>> relationships = new HashMap<>();
  private final List<String> skipped = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void twoImportsGiveTheMappingsTriples(int seed) {
    Random random = new Random(seed);
    try (Imports imports = new Imports(folder)) {
      imports.options =
          imports.options.with(Flag.SKIP_BAD_RELATIONSHIPS, Flag.SKIP_DUPLICATE_NODES);
      imports.chunkBytes = 1 + random.nextInt(300);
      for (int round = 0; round < 2; round++) {
        int range = 3 * seed * seed;
        imports.read(nodes(random, range), edges(random, range));
        imports.store.check();
        assertThat(comparable(imports.triples())).isEqualTo(comparable(expected));
      }
      assertThat(imports.skipped.stream().map(line -> line.replaceAll("(?s)^[^,]*/|: .*", "")))
          .containsExactlyElementsOf(skipped);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void theFirstOfManyFaultsIsThrown(int seed) {
    Random random = new Random(seed);
    List<String> faults = List.of("0,1,a", "x%d,one,a", "x%d", "x%d,1,\"a\"b");
    int first = 1 + random.nextInt(2000);
    String rows =
        IntStream.range(0, 4000)
            .mapToObj(
                row ->
                    (row < first ? "%d,1,\"a\nb\"" : faults.get((seed + row - first) % 4))
                        .replace("%d", String.valueOf(row)))
            .collect(Collectors.joining("\n", ":ID,n:int,text\n", ""));
    try (Imports imports = new Imports(folder)) {
      assertThatThrownBy(() -> imports.read(rows, null))
          .hasMessageContaining("nodes.csv, line " + (2 + 2 * first) + ":");
    }
  }

  private String nodes(Random random, int range) {
    StringBuilder text = new StringBuilder(":ID,:LABEL,n:int\n");
    for (int line = 2; line < range + 2; line++) {
      String id = id(random, range);
      boolean labelled = random.nextBoolean();
      text.append(id + "," + (labelled ? "L" : "") + "," + line + "\n");
      if (ids.add(id)) {
        List<Term> labels = labelled ? List.of(Namespace.LABEL.iri("L")) : List.of();
        Mapping.addNode(node(id), labels, Map.of(KEY, new Value.Whole(line)), added);
      } else {
        skipped.add("nodes.csv, line " + line);
      }
    }
    return text.toString();
  }

  private String edges(Random random, int range) {
    StringBuilder text = new StringBuilder(":START_ID,:END_ID,:TYPE,n:int\n");
    for (int line = 2; line < 1500; line++) {
      String start = id(random, range);
      String end = id(random, range);
      String type = "T" + random.nextInt(2);
      boolean bare = random.nextBoolean();
      text.append(String.join(",", start, end, type, bare ? "" : "" + line) + "\n");
      if (ids.contains(start) && ids.contains(end)) {
        Term.TripleTerm triple =
            new Term.TripleTerm(node(start), Namespace.TYPE.iri(type), node(end));
        List<Relationship> existing = relationships.computeIfAbsent(triple, _ -> new ArrayList<>());
        Map<Term, Value> properties = bare ? Map.of() : Map.of(KEY, new Value.Whole(line));
        existing.add(Mapping.addRelationship(triple, existing, properties, added));
      } else {
        skipped.add("edges.csv, line " + line);
      }
    }
    return text.toString();
  }

  /// Between them, the ids have every character of ASCII that needs no quotes.
  private static String id(Random random, int range) {
    int number = random.nextInt(range);
    return ("é" + number + Character.toString(' ' + number)).replaceAll("[,\"]", "😀");
  }

  private static Term node(String id) {
    return new Term.Iri("urn:kindred:node::" + Namespace.encode(id));
  }

  /// Each subject's triples as one text, without the random part of a parallel relationship's name.
  private static List<String> comparable(Collection<Term.TripleTerm> triples) {
    return triples.stream()
        .collect(Collectors.groupingBy(Term.TripleTerm::subject))
        .values()
        .stream()
        .map(own -> own.stream().map(Object::toString).sorted().toList().toString())
        .map(
            text ->
                text.replaceAll("parallel:\\w{8}-\\w{4}-4\\w{3}-[89ab]\\w{3}-\\w{12}", "parallel"))
        .sorted()
        .toList();
  }
}
