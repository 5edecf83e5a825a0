package dev.kindred.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.RandomGraph.Quad;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.store.Transaction;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/// A store of quads written as words, which checks each answer against the operators' definitions.
final class SmallStore implements AutoCloseable {
  private final Set<Quad> quads = new LinkedHashSet<>();
  private final Database database;

  SmallStore(Path directory, List<String> lines) {
    this(directory, lines.stream().map(SmallStore::quad).toList(), 1000);
  }

  SmallStore(Path directory, List<Quad> first, int maxKinds) {
    quads.addAll(first);
    this.database = RandomGraph.load(quads, directory.resolve("store"), maxKinds);
  }

  static Term term(String word) {
    return word.equals("a") ? RandomGraph.TYPE : new Term.Iri("urn:" + word);
  }

  static Operand operand(String word) {
    return word.startsWith("?") ? new Variable(word.substring(1)) : new Constant(term(word));
  }

  static Plan pattern(String text) {
    return pattern(text, Scope.DEFAULT);
  }

  /// Reads edges such as `?s p ?o, ?o a C`.
  static Plan pattern(String text, Scope scope) {
    return Plan.Pattern.of(
        Stream.of(text.split(", ", -1))
            .map(edge -> edge.split(" ", -1))
            .map(words -> new Edge(operand(words[0]), operand(words[1]), operand(words[2]), scope))
            .toList());
  }

  private static Quad quad(String line) {
    List<Term> terms = Stream.of(line.split(" ", -1)).map(SmallStore::term).toList();
    return new Quad(
        terms.get(0), terms.get(1), terms.get(2), terms.size() > 3 ? terms.get(3) : null);
  }

  /// Adds a quad that is absent, or removes one that is present.
  void toggle(String line) {
    toggle(quad(line));
  }

  void toggle(Quad quad) {
    TermBuffer subject = new TermBuffer().set(quad.subject());
    TermBuffer predicate = new TermBuffer().set(quad.predicate());
    TermBuffer object = new TermBuffer().set(quad.object());
    TermBuffer graph = quad.graph() == null ? null : new TermBuffer().set(quad.graph());
    try (Transaction transaction = database.store().begin()) {
      if (quads.add(quad)) {
        transaction.add(subject, predicate, object, graph);
      } else {
        quads.remove(quad);
        transaction.remove(subject, predicate, object, graph);
      }
      transaction.commit();
    }
  }

  List<Map<Variable, Term>> answer(Plan plan) {
    return Answers.of(
        database, Answers.statement(plan, SearchOptions.DEFAULTS), new QueryControl());
  }

  List<Quad> quads() {
    return List.copyOf(quads);
  }

  void compact() {
    database.store().compact();
  }

  /// Checks a statement's answer, and says whether the plan that it had served for that.
  boolean reuses(Statement statement) {
    Plan plan = statement.query().plan();
    List<Map<Variable, Term>> expected = new NaiveEvaluator(quads(), Map.of()).evaluate(plan);
    long before = database.plansMade();
    assertThat(Answers.counted(Answers.of(database, statement, new QueryControl())))
        .as(plan::toString)
        .isEqualTo(Answers.counted(expected));
    return database.plansMade() == before;
  }

  /// Checks a plan's answer, and returns the operators and details of its steps.
  List<String> check(Plan plan) {
    Statement statement = Answers.statement(plan, SearchOptions.DEFAULTS);
    Explanation explanation =
        Explanation.of(database, statement, new QueryControl(), false, Map.of());
    assertThat(Answers.counted(answer(plan)))
        .as(() -> plan + "\n" + explanation.toText())
        .isEqualTo(
            Answers.counted(new NaiveEvaluator(List.copyOf(quads), Map.of()).evaluate(plan)));
    return explanation.steps().stream()
        .flatMap(step -> Stream.of(step.operator(), step.detail()))
        .toList();
  }

  @Override
  public void close() {
    database.close();
  }
}
