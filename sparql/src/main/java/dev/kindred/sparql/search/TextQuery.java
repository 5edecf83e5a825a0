package dev.kindred.sparql.search;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.IndexedRelation;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// The hits of one `text:query`.
///
/// @param scope the graphs that it searches. A variable in it is not kept up with renamings.
/// @param requestSize how many of its arguments are the members of a [Request]
/// @param fixed the fields that its other arguments give
/// @param columns the field of each column
public record TextQuery(Scope scope, int requestSize, List<Field> fixed, List<Field> columns)
    implements IndexedRelation {
  // Efforts, in the unit of an offer.
  private static final double TO_START = 100;
  private static final double TO_SCORE = 0.15;
  private static final double TO_LIST = 1;
  private static final double TO_TEST = 4;

  /// The hits that are guessed for a string that only the data has.
  private static final double UNKNOWN_HITS = 10;

  @Override
  public boolean reads(Scope active, List<Variable> variables) {
    return active instanceof Scope.Each each
        ? variables.contains(each.graph())
        : active.equals(scope);
  }

  /// Whether hits are told apart by their graphs.
  boolean namesGraph() {
    return fixed.contains(Field.GRAPH) || columns.contains(Field.GRAPH);
  }

  @Override
  public void check(Graph graph, List<@Nullable Term> arguments, Evaluation evaluation) {
    List<Term> _ =
        Search.indexed(Request.leadingPredicates(arguments.subList(0, requestSize)), graph);
    Request request = request(arguments);
    if (request != null) {
      Search _ = new Search(this, request, graph, evaluation);
    }
  }

  @Override
  public List<Offer> offers(Graph graph, Demand demand, Evaluation evaluation) {
    List<Field> given = new ArrayList<>(fixed);
    List<Field> free = new ArrayList<>();
    for (int place = 0; place < columns.size(); place++) {
      (demand.given().get(place) ? given : free).add(columns.get(place));
    }
    Request request = request(demand.example());
    double literals = UNKNOWN_HITS;
    double hits = UNKNOWN_HITS;
    double subjects = (double) graph.dictionary().size() + 1;
    double perSubject = 1;
    boolean limited = false;
    if (request != null) {
      Search search = new Search(this, request, graph, evaluation);
      double triples = search.triples();
      literals = Math.max(1, search.literals());
      hits = literals * Math.max(1, triples / Math.max(1, search.sources(Direction.BACKWARD)));
      hits = Math.min(hits, (double) request.limit());
      subjects = Math.max(1, search.sources(Direction.FORWARD));
      perSubject = Math.max(1, triples / subjects);
      limited = search.isLimited();
    }
    boolean narrowed = given.contains(Field.SUBJECT) || given.contains(Field.LITERAL);
    double rows = demand.calls() * (narrowed ? hits / subjects : hits);
    List<Offer> offers = new ArrayList<>();
    if (given.contains(Field.SUBJECT) && !limited) {
      offers.add(
          new Offer(
              new TextAccess(this, true, given, free),
              rows,
              demand.distinctCalls() * TO_START + demand.calls() * perSubject * TO_TEST));
    }
    double listing = TO_START + literals * TO_SCORE + hits * TO_LIST;
    offers.add(
        new Offer(
            new TextAccess(this, false, given, free),
            rows,
            demand.distinctCalls() * listing + demand.calls() * TO_SCORE));
    return offers;
  }

  /// The request among some arguments, or null if a part of it is not known.
  private @Nullable Request request(List<@Nullable Term> arguments) {
    List<Term> known = arguments.stream().limit(requestSize).filter(Objects::nonNull).toList();
    return known.size() == requestSize ? Request.of(known) : null;
  }

  @Override
  public String describe(List<String> arguments) {
    return "text:query(" + String.join(" ", arguments.subList(0, requestSize)) + ")";
  }
}
