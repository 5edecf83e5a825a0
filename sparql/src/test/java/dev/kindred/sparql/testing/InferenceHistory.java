package dev.kindred.sparql.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/// A random history of a store that infers: its first triples, and then writes of data and axioms
/// between queries.
public final class InferenceHistory {
  private static final int STEPS = 50;

  public sealed interface Step {}

  /// Triples that the store is loaded with.
  public record Load(String trig) implements Step {}

  /// An update without inference.
  public record Write(String text) implements Step {}

  /// One request that inserts some triples, and then has a WHERE that must see what follows.
  public record Modify(String first, String deleted, String inserted, String where)
      implements Step {}

  /// A query.
  ///
  /// @param kept whether the query that was prepared for this text before is run again
  public record Ask(String query, List<String> from, boolean kept) implements Step {}

  /// A query for what is above or below in a hierarchy.
  public record AskSchema(String query) implements Step {}

  public record Compact() implements Step {}

  private InferenceHistory() {}

  /// The TriG that a history's store is loaded with, without its prefixes.
  public static String loaded(List<Step> steps) {
    return steps.stream()
        .map(step -> step instanceof Load(String text) ? text + "\n" : "")
        .collect(Collectors.joining());
  }

  /// A random history.
  ///
  /// @param union whether the default graph is the merge of all graphs
  public static List<Step> steps(RandomOntology random, boolean union) {
    List<Step> steps = new ArrayList<>();
    Stream.concat(
            Stream.generate(random::axiom).limit(2 + random.below(14)),
            Stream.generate(random::fact).limit(5 + random.below(30)))
        .forEach(triples -> steps.add(new Load(random.anywhere(triples))));
    List<Ask> asked = new ArrayList<>(List.of(new Ask("SELECT * %s { ?a a ?k }", List.of(), true)));
    for (int step = 0; step < STEPS; step++) {
      Ask earlier = asked.get(random.below(asked.size()));
      steps.add(
          switch (random.below(20)) {
            case 0, 1, 2 -> new Write(write(random));
            // What an update deletes from a merge of graphs is not the matter here.
            case 3 -> union ? new Compact() : modify(random);
            case 4 -> random.below(2) == 0 ? new Compact() : earlier;
            case 5, 6, 7 -> earlier;
            case 8, 9 -> new Ask(random.withNewConstants(earlier.query()), earlier.from(), false);
            case 10 -> union ? hierarchy(random) : earlier;
            default -> {
              asked.add(new Ask(random.query(), random.from(), random.below(2) == 0));
              yield asked.getLast();
            }
          });
    }
    return steps;
  }

  private static String write(RandomOntology random) {
    String facts = RandomSparql.repeat(1 + random.below(10), random::fact, " . ");
    return switch (random.below(8)) {
      case 0, 1 -> "INSERT DATA { " + random.anywhere(facts) + " }";
      case 2 -> "DELETE WHERE { " + random.anywhere(random.triple().replace(" .", "")) + " }";
      case 3, 4, 5 -> "INSERT DATA { " + random.anywhere(random.axiom()) + " }";
      default -> "DELETE WHERE { " + random.anywhere(random.axiomPattern()) + " }";
    };
  }

  private static Modify modify(RandomOntology random) {
    String matched = random.triple();
    return new Modify(
        random.anywhere(random.pick(random.axiom(), random.fact())),
        random.pick("", matched),
        random.triple(),
        matched + random.pick("", " " + random.triple()));
  }

  private static AskSchema hierarchy(RandomOntology random) {
    boolean classes = random.below(2) == 0;
    String term = classes ? random.type() : random.property();
    String link = classes ? " rdfs:subClassOf " : " rdfs:subPropertyOf ";
    return new AskSchema(
        "SELECT ?x { %s FILTER(isIRI(?x) && ?x != %s) }"
            .formatted(random.pick("?x" + link + term, term + link + "?x"), term));
  }
}
