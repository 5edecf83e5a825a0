package dev.kindred.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Interpreter;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Query;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.TermOrder;
import dev.kindred.algebra.Variable;
import dev.kindred.functions.xpath.Builtin;
import dev.kindred.functions.xpath.SparqlOrder;
import dev.kindred.functions.xpath.Total;
import dev.kindred.store.BulkLoad;
import dev.kindred.store.LoadOptions;
import dev.kindred.store.QuadSink;
import dev.kindred.store.Store;
import dev.kindred.store.Transaction;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Random expressions on stored, recent and unbound terms give what [Interpreter] does row by row,
/// in a binding, a filter and each aggregate.
class ExpressionPropertyTest {
  private static final int ROWS = 2500;
  private static final Variable ROW = new Variable("row");
  private static final Variable GROUP = new Variable("group");
  private static final Variable RESULT = new Variable("result");
  private static final Variable TOTAL = new Variable("total");
  private static final TermOrder ORDER = new SparqlOrder();
  private static final List<Variable> NUMBERS =
      Stream.of("integer", "decimal", "double", "mixed").map(Variable::new).toList();
  private static final List<Variable> TEXTS =
      Stream.of("text", "mixed").map(Variable::new).toList();
  private static final Variable TIME = new Variable("time");

  @TempDir Path folder;

  private final Random random = new Random(1);
  private final QueryControl control = new QueryControl();
  private final List<Map<Variable, Term>> rows = new ArrayList<>();

  @Test
  void columnsGiveWhatTermsDo() {
    try (Database database = load()) {
      for (int round = 0; round < Integer.getInteger("kindred.expressions", 120); round++) {
        Expression expression =
            switch (round % 3) {
              case 0 -> number(3);
              case 1 -> text(3);
              default -> condition(3);
            };
        String shown = Expressions.describe(expression, Term::toString);
        List<Term> expected =
            rows.stream()
                .map(row -> new Interpreter(row::get, control).evaluate(expression))
                .toList();
        Plan input = read(Expressions.variables(expression));
        Plan bound = new Plan.Extend(RESULT, expression, input);
        Plan kept =
            round % 2 == 0
                ? bound
                : new Plan.Distinct(new Plan.Project(List.of(ROW, RESULT), bound));
        Map<Term, Term> found = byKey(database, kept, ROW, RESULT);
        assertThat(rows.stream().map(row -> found.get(row.get(ROW))).toList())
            .as(shown)
            .isEqualTo(expected);
        assertThat(byKey(database, new Plan.Filter(RESULT, bound), ROW, ROW))
            .as(shown)
            .hasSize(Collections.frequency(expected, Term.TRUE));
        checkAggregate(database, bound, expected, round / 3 % 6, shown);
      }
    }
  }

  @Test
  void valuesThatAreNotKeptHoldNoMemory() {
    try (Database database = load()) {
      Variable other = new Variable("other");
      Plan pairs = Plan.Pattern.of(List.of(edge(ROW, GROUP, GROUP), edge(other, GROUP, GROUP)));
      Plan joined =
          new Plan.Extend(
              RESULT, Builtin.CONCAT.call(Builtin.STR.call(ROW), Builtin.STR.call(other)), pairs);
      Plan tested =
          new Plan.Filter(
              new Expression.TextTest(RESULT, Expression.Place.ANYWHERE, "row"), joined);
      for (Plan plan :
          List.of(
              joined,
              aggregate(Aggregation.Counter.ROWS, List.of(), tested),
              aggregate(Aggregation.Picker.MAX, List.of(RESULT), joined))) {
        long[] count = {0};
        Variable shown = plan instanceof Plan.Aggregate ? TOTAL : RESULT;
        database.run(
            new Statement(new Query(plan, List.of(shown), ORDER)),
            new QueryControl(null, 2 << 20),
            batch -> count[0] += batch.size());
        assertThat(count[0]).isEqualTo(plan instanceof Plan.Aggregate ? 50 : ROWS * ROWS / 50);
      }
    }
  }

  private void checkAggregate(
      Database database, Plan bound, List<Term> values, int choice, String shown) {
    Aggregation.Aggregator aggregator =
        switch (choice) {
          case 0, 1 -> new Aggregation.Sum(choice == 1, _ -> new Total(choice == 1));
          case 2 -> Aggregation.Picker.MIN;
          case 3 -> Aggregation.Picker.MAX;
          case 4 -> Aggregation.Counter.VALUES;
          default -> new Aggregation.Concatenation("\n");
        };
    Map<Term, Term> found =
        byKey(database, aggregate(aggregator, List.of(RESULT), bound), GROUP, TOTAL);
    found.forEach(
        (group, actual) -> {
          List<Term> all =
              IntStream.range(0, ROWS)
                  .filter(row -> rows.get(row).get(GROUP).equals(group))
                  .mapToObj(values::get)
                  .toList();
          List<Term> present = all.stream().filter(Objects::nonNull).toList();
          String label = aggregator + " of " + shown + " over " + all;
          if (choice < 2) {
            Total total = new Total(choice == 1);
            present.forEach(term -> total.add(term, 1));
            assertSameNumber(actual, total.result(), present, label);
          } else if (choice < 4) {
            Comparator<TermOrder.Key> order =
                choice == 2 ? Comparator.naturalOrder() : Comparator.reverseOrder();
            Optional<TermOrder.Key> best = present.stream().map(ORDER::key).min(order);
            assertThat(
                    best.map(
                            key ->
                                present.contains(actual) && key.compareTo(ORDER.key(actual)) == 0)
                        .orElse(actual == null))
                .as(label)
                .isTrue();
          } else if (choice == 4) {
            assertThat(actual).as(label).isEqualTo(Term.Literal.integer(present.size()));
          } else if (all.contains(null) != (actual == null) || actual != null) {
            assertThat(((Term.Literal) actual).lexicalForm().split("\n", -1))
                .as(label)
                .containsExactlyInAnyOrder(
                    all.stream()
                        .map(
                            term ->
                                ((Term.Literal) Builtin.STR.apply(new Term[] {term}, control))
                                    .lexicalForm())
                        .toArray(String[]::new));
          }
        });
    assertThat(found).hasSize(50);
  }

  /// The order of a floating-point sum is open, and so are its last digits.
  private static void assertSameNumber(
      Term actual, Term expected, List<Term> values, String label) {
    if (expected instanceof Term.Literal sum
        && sum.datatype().equals(Vocabulary.XSD_DOUBLE)
        && !sum.equals(actual)) {
      double largest =
          values.stream()
              .mapToDouble(
                  term -> Math.abs(Double.parseDouble(((Term.Literal) term).lexicalForm())))
              .max()
              .orElseThrow();
      assertThat(Double.parseDouble(((Term.Literal) actual).lexicalForm()))
          .as(label)
          .isCloseTo(Double.parseDouble(sum.lexicalForm()), within(largest * 1e-12));
    } else {
      assertThat(actual).as(label).isEqualTo(expected);
    }
  }

  private static Plan aggregate(
      Aggregation.Aggregator aggregator, List<Expression> arguments, Plan input) {
    return new Plan.Aggregate(
        List.of(GROUP), List.of(new Aggregation(TOTAL, aggregator, false, arguments, true)), input);
  }

  private Map<Term, Term> byKey(Database database, Plan plan, Variable key, Variable value) {
    Map<Term, Term> found = new HashMap<>();
    Answers.of(
            database,
            new Statement(new Query(plan, Stream.of(key, value).distinct().toList(), ORDER)),
            new QueryControl())
        .forEach(row -> found.put(row.get(key), row.get(value)));
    return found;
  }

  private static Plan read(Set<Variable> variables) {
    Plan plan = Plan.Pattern.of(List.of(edge(ROW, GROUP, GROUP)));
    for (Variable variable : variables) {
      plan =
          new Plan.LeftJoin(
              plan, Plan.Pattern.of(List.of(edge(ROW, variable, variable))), Constant.TRUE);
    }
    return plan;
  }

  private static Edge edge(Variable subject, Variable property, Variable object) {
    return new Edge(subject, new Constant(predicate(property)), object, Scope.DEFAULT);
  }

  private static Term predicate(Variable property) {
    return new Term.Iri("urn:" + property.name());
  }

  private Expression number(int depth) {
    return switch (random.nextInt(depth == 0 ? 2 : 10)) {
      case 0 -> pick(NUMBERS);
      case 1 -> random.nextBoolean() ? pick(NUMBERS) : new Constant(value(pick(NUMBERS)));
      case 2, 3, 4 ->
          pick(List.of(Builtin.ADD, Builtin.SUBTRACT, Builtin.MULTIPLY, Builtin.DIVIDE))
              .call(number(depth - 1), number(depth - 1));
      case 5 ->
          pick(List.of(Builtin.ABS, Builtin.FLOOR, Builtin.ROUND, Builtin.CAST_INTEGER))
              .call(number(depth - 1));
      case 6 -> Builtin.STRLEN.call(text(depth - 1));
      case 7 -> pick(List.of(Builtin.YEAR, Builtin.DAY, Builtin.SECONDS)).call(TIME);
      case 8 -> Builtin.IF.call(condition(depth - 1), number(depth - 1), number(depth - 1));
      default -> Builtin.COALESCE.call(number(depth - 1), number(depth - 1));
    };
  }

  private Expression text(int depth) {
    return switch (random.nextInt(depth == 0 ? 2 : 9)) {
      case 0 -> pick(TEXTS);
      case 1 -> random.nextBoolean() ? pick(TEXTS) : new Constant(value(TEXTS.getFirst()));
      case 2 ->
          pick(List.of(Builtin.LCASE, Builtin.LANG, Builtin.DATATYPE, Builtin.ENCODE_FOR_URI))
              .call(text(depth - 1));
      case 3 ->
          pick(List.of(Builtin.STR, Builtin.DATATYPE))
              .call(random.nextBoolean() ? number(depth - 1) : Builtin.CAST_DATE.call(TIME));
      case 4 ->
          pick(List.of(Builtin.CONCAT, Builtin.STRAFTER)).call(text(depth - 1), text(depth - 1));
      case 5 -> Builtin.SUBSTR.call(text(depth - 1), number(depth - 1));
      case 6 -> Builtin.STR.call(text(depth - 1));
      case 7 ->
          Builtin.IF.call(
              condition(depth - 1),
              text(depth - 1),
              random.nextBoolean() ? text(depth - 1) : number(depth - 1));
      default -> Builtin.COALESCE.call(text(depth - 1), text(depth - 1));
    };
  }

  private Expression condition(int depth) {
    Expression.Comparison comparison = pick(List.of(Expression.Comparison.values()));
    Variable any = pick(pick(List.of(NUMBERS, TEXTS, List.of(TIME))));
    return switch (random.nextInt(depth == 0 ? 4 : 10)) {
      case 0 -> Builtin.compare(comparison, any, new Constant(value(any)));
      case 1 -> Builtin.compare(comparison, any, pick(TEXTS));
      case 2 -> new Expression.TextTest(pick(TEXTS), pick(List.of(Expression.Place.values())), "a");
      case 3 -> random.nextBoolean() ? new Expression.Bound(any) : Builtin.IS_LITERAL.call(any);
      case 4 -> Builtin.of(comparison).call(number(depth - 1), number(depth - 1));
      case 5 -> Builtin.of(comparison).call(text(depth - 1), text(depth - 1));
      case 6 -> new Expression.And(List.of(condition(depth - 1), condition(depth - 1)));
      case 7 -> new Expression.Or(List.of(condition(depth - 1), condition(depth - 1)));
      case 8 -> new Expression.Not(condition(depth - 1));
      default -> Builtin.EFFECTIVE_BOOLEAN.call(number(depth - 1));
    };
  }

  private Term value(Variable property) {
    boolean rare = random.nextInt(50) == 0;
    return switch (property.name()) {
      case "integer" ->
          rare
              ? Term.Literal.integer(random.nextLong())
              : Term.Literal.typed(
                  pick(List.of("", "0")) + random.nextInt(9),
                  Vocabulary.XSD + pick(List.of("integer", "integer", "int")));
      case "decimal" ->
          Term.Literal.typed(
              BigDecimal.valueOf(
                      rare ? random.nextLong() : random.nextInt(-9999, 9999), random.nextInt(4))
                  .toPlainString(),
              Vocabulary.XSD_DECIMAL);
      case "double" -> Term.Literal.typed(random.nextInt(-40, 40) + "e-1", Vocabulary.XSD_DOUBLE);
      case "time" ->
          Term.Literal.typed(
              "20%02d-12-31T23:00:%02d.5%s"
                  .formatted(
                      random.nextInt(3), random.nextInt(60), pick(List.of("", "Z", "Z", "-02:00"))),
              Vocabulary.XSD_DATE_TIME);
      case "text" -> {
        String text =
            pick(List.of("", "a", "Äa", "banana "))
                + pick(List.of("", Integer.toString(random.nextInt(300))));
        yield random.nextBoolean()
            ? Term.Literal.string(text)
            : Term.Literal.tagged(text, pick(List.of("en", "de")));
      }
      default ->
          random.nextInt(4) == 0
              ? pick(List.of(Term.TRUE, new Term.Iri("urn:a"), Term.Literal.typed("a", "urn:type")))
              : value(pick(List.of(NUMBERS.get(0), NUMBERS.get(1), TEXTS.get(0), TIME)));
    };
  }

  /// Every tenth row comes after the load, so that its new terms have no kind of their own.
  private Database load() {
    for (int row = 0; row < ROWS; row++) {
      Map<Variable, Term> values =
          new HashMap<>(
              Map.of(ROW, new Term.Iri("urn:row" + row), GROUP, Term.Literal.integer(row % 50)));
      Stream.of(NUMBERS, TEXTS, List.of(TIME))
          .flatMap(List::stream)
          .filter(_ -> random.nextInt(200) > 0)
          .forEach(property -> values.put(property, value(property)));
      rows.add(values);
    }
    Store store = Store.openOrCreate(folder);
    try (BulkLoad load = store.beginLoad(LoadOptions.defaults().withSync(false))) {
      write(row -> row % 10 > 0, load.newSink());
      load.commit();
    }
    try (Transaction transaction = store.begin()) {
      write(row -> row % 10 == 0, transaction::add);
      transaction.commit();
    }
    return Database.open(store);
  }

  private void write(IntPredicate wanted, QuadSink sink) {
    IntStream.range(0, ROWS)
        .filter(wanted)
        .mapToObj(rows::get)
        .forEach(
            row ->
                row.forEach(
                    (property, value) ->
                        sink.add(
                            new TermBuffer().set(row.get(ROW)),
                            new TermBuffer().set(predicate(property)),
                            new TermBuffer().set(value),
                            null)));
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
