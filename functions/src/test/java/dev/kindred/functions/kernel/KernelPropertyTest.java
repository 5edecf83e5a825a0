package dev.kindred.functions.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.functions.Unlimited;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Dialect;
import dev.kindred.functions.column.HeadTable;
import dev.kindred.functions.column.Reading;
import dev.kindred.functions.column.TermParser;
import dev.kindred.functions.column.Workspace;
import dev.kindred.functions.xpath.Builtin;
import dev.kindred.functions.xpath.EqualityKeys;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/// Each kernel gives what its function's exact definition does, on boundary values too.
class KernelPropertyTest {
  private static final int ROWS = 64;
  private static final List<String> INTEGERS =
      List.of(
          "0",
          "-0",
          "+1",
          "-1",
          "2",
          "3",
          "007",
          "10",
          "-25",
          "16777217",
          "2147483647",
          "-2147483648",
          "3037000500",
          "9007199254740993",
          "999999999999999999",
          "-999999999999999999",
          "9223372036854775807",
          "-9223372036854775808",
          "x");
  private static final List<String> DECIMALS =
      List.of(
          "0.0",
          "-0.0",
          ".5",
          "-0.5",
          "1.",
          "1.50",
          "2.5",
          "-2.5",
          "0.1",
          "0.125",
          "-7.75",
          "0.000000000000000001",
          "99999999999999999.9",
          "0.30000000000000004",
          "16777217.0",
          "1.0000000596046448",
          "123456789.123456789",
          "0.0000000000000000001");
  private static final List<String> FLOATING =
      List.of(
          "0",
          "-0",
          "0.1",
          "0.5",
          "-0.5",
          "0.49999999999999994",
          "2.5",
          "-2.5",
          "1e0",
          "3e9",
          "1e-45",
          "3.4e38",
          "1e308",
          "4.9e-324",
          "9007199254740992",
          "16777216",
          "4503599627370497",
          "INF",
          "-INF",
          "NaN");
  private static final List<String> DATES =
      List.of(
          "2020-01-01",
          "2020-01-01Z",
          "2020-01-01+05:00",
          "2019-12-31-14:00",
          "2020-01-01+14:00",
          "0001-01-01+14:00",
          "9999-12-31-00:00",
          "1969-12-31",
          "2020-02-29Z",
          "2021-02-29",
          "-0044-03-15");
  private static final List<String> TIMES =
      List.of(
          "2020-01-01T00:00:00",
          "2020-01-01T00:00:00Z",
          "2020-01-01T05:30:00+05:30",
          "2019-12-31T23:59:59.999999-00:30",
          "1969-12-31T23:59:59.5Z",
          "0001-01-01T00:00:00+14:00",
          "9999-12-31T23:59:59-14:00",
          "2020-01-01T24:00:00Z",
          "2020-03-05T07:08:09.0000001Z",
          "2020-03-05T07:08:09.120");
  private static final List<String> TEXTS =
      List.of(
          "",
          "a",
          "A",
          "ab",
          "abc@[`{",
          "de",
          "DE-at",
          "de-AT-x",
          "*",
          "Müller straße",
          "ΟΔΟΣ Σ",
          "İıǅⱥȺ",
          "𐐀𐐨😀",
          "😀",
          "日本語のテキスト",
          "\uFFFD",
          "a rather longer text, in which abc stands late",
          "12",
          " 12 ",
          "-1.50",
          "1e3",
          "true");

  private static final Evaluation EVALUATION = new Unlimited();

  private final Random random = new Random(1);
  private final Workspace workspace =
      new Workspace(ROWS, EVALUATION, Dialect.XPATH, null, new HeadTable());
  private final List<Supplier<Term>> sorts =
      List.of(
          () -> typed(INTEGERS, "integer"),
          () -> Term.Literal.integer(random.nextInt(-3, 8)),
          () -> Term.Literal.integer(random.nextLong() >> random.nextInt(64)),
          () -> random.nextInt(4) == 0 ? typed(INTEGERS, "long") : typed(DECIMALS, "decimal"),
          () ->
              Term.Literal.typed(
                  BigDecimal.valueOf(random.nextLong() >> random.nextInt(5, 64), random.nextInt(12))
                      .toPlainString(),
                  Vocabulary.XSD_DECIMAL),
          () -> typed(FLOATING, "float"),
          () -> typed(FLOATING, "double"),
          () -> typed(DATES, "date"),
          () -> typed(TIMES, "dateTime"),
          () -> typed(List.of("true", "false", "true", "false", "1"), "boolean"),
          () -> Term.Literal.string(pick(TEXTS)),
          this::anyText);

  static Stream<Builtin> functionsWithKernels() {
    return Stream.of(Builtin.values()).filter(function -> Kernels.of(function) != null);
  }

  @ParameterizedTest
  @MethodSource("functionsWithKernels")
  void aKernelAgreesWithTheExactFunction(Builtin function) {
    Kernel kernel = Kernels.of(function);
    int[] exactCalls = {0};
    ScalarFunction counted =
        new ScalarFunction() {
          @Override
          public Term apply(Term[] arguments, Evaluation evaluation) {
            exactCalls[0]++;
            return function.apply(arguments, evaluation);
          }

          @Override
          public boolean isDeterministic() {
            return true;
          }

          @Override
          public String describe(List<String> arguments) {
            return function.describe(arguments);
          }
        };
    Calculation calculation = new Calculation(counted, kernel, workspace, Reading.VALUE);
    int rounds = 8 * sorts.size() * sorts.size();
    for (int round = 0; round < rounds; round++) {
      Column[] columns = new Column[arity(function)];
      for (int index = 0; index < columns.length; index++) {
        columns[index] =
            column(
                sorts.get(
                    index == 0
                        ? round % sorts.size()
                        : function == Builtin.SUBSTR && random.nextBoolean()
                            ? 1
                            : round / sorts.size() % sorts.size()),
                kernel.reading());
      }
      Column results = calculation.apply(columns, ROWS);
      for (int row = 0; row < ROWS; row++) {
        Term[] arguments = new Term[columns.length];
        for (int index = 0; index < columns.length; index++) {
          arguments[index] = columns[index].term(row);
        }
        Term expected = function.apply(arguments, EVALUATION);
        if (!Objects.equals(results.term(row), expected)) {
          assertThat(results.term(row))
              .as("%s of %s", function, Arrays.asList(arguments))
              .isEqualTo(expected);
        }
      }
    }
    assertThat(rounds * ROWS - exactCalls[0]).as("rows that the kernel did").isGreaterThan(100);
  }

  @Test
  void everyLetterChangesCaseAsInAString() {
    for (Builtin function : List.of(Builtin.LCASE, Builtin.UCASE)) {
      Calculation calculation =
          new Calculation(function, Kernels.of(function), workspace, Reading.VALUE);
      int[] next = {0};
      while (next[0] < 0x11000) {
        Column letters =
            column(
                () ->
                    Term.Literal.string(
                        "a"
                            + Character.toString(
                                Character.isSurrogate((char) next[0]++) ? 'x' : next[0] - 1)),
                Reading.VALUE);
        Column results = calculation.apply(new Column[] {letters}, ROWS);
        for (int row = 0; row < ROWS; row++) {
          assertThat(results.term(row))
              .isEqualTo(function.apply(new Term[] {letters.term(row)}, EVALUATION));
        }
      }
    }
  }

  @Test
  void equalValuesShareOneKeyInColumnsOfAnyTypes() {
    long[] probing = new long[EqualityKeys.MOST];
    long[] built = new long[EqualityKeys.MOST];
    int pairs = 0;
    for (int round = 0; round < sorts.size() * sorts.size(); round++) {
      Column left = column(sorts.get(round % sorts.size()), Reading.VALUE);
      Column right =
          column(sorts.get(round / sorts.size()), round % 5 == 0 ? Reading.TERM : Reading.VALUE);
      for (int row = 0; row < ROWS * ROWS; row += 3) {
        Term[] terms = {left.term(row / ROWS), right.term(row % ROWS)};
        if (Term.TRUE.equals(Builtin.EQUAL.apply(terms, EVALUATION))) {
          int count = new EqualityKeys(true).write(left, row / ROWS, new TermBuffer(), probing);
          assertThat(new EqualityKeys(false).write(right, row % ROWS, new TermBuffer(), built))
              .isOne();
          assertThat(Arrays.copyOf(probing, count))
              .as("%s = %s", terms[0], terms[1])
              .containsOnlyOnce(built[0]);
          pairs++;
        }
      }
    }
    assertThat(pairs).isGreaterThan(1000);
  }

  private int arity(Builtin function) {
    return switch (function) {
      case CONCAT -> random.nextInt(4);
      case SUBSTR -> 2 + random.nextInt(2);
      case ADD,
          SUBTRACT,
          MULTIPLY,
          DIVIDE,
          LANGMATCHES,
          STRSTARTS,
          STRENDS,
          CONTAINS,
          STRBEFORE,
          STRAFTER ->
          2;
      default -> function.comparison() == null ? 1 : 2;
    };
  }

  /// Mostly one sort of term, with a few unbound rows and strays.
  private Column column(Supplier<Term> sort, Reading reading) {
    Column column = new Column(workspace);
    TermParser parser = new TermParser(workspace);
    column.clear(ROWS);
    for (int row = 0; row < ROWS; row++) {
      int chance = random.nextInt(40);
      parser.set(
          column, row, chance == 0 ? null : chance == 1 ? pick(sorts).get() : sort.get(), reading);
    }
    column.settle();
    return column;
  }

  private Term anyText() {
    String text = pick(TEXTS);
    return switch (random.nextInt(8)) {
      case 0 -> new Term.Iri("urn:" + text);
      case 1 -> new Term.BlankNode("b" + text.length());
      case 2 -> Term.Literal.typed(text, "urn:datatype");
      case 3 ->
          new Term.TripleTerm(
              new Term.Iri("urn:s"), new Term.Iri("urn:p"), Term.Literal.string(text));
      default -> Term.Literal.tagged(text, pick(List.of("en", "en", "de-AT", "en--rtl")));
    };
  }

  private Term typed(List<String> forms, String datatype) {
    return Term.Literal.typed(pick(forms), Vocabulary.XSD + datatype);
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
