package dev.kindred.cypher.column;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.algebra.Variable;
import dev.kindred.cypher.function.ExprFunction;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.engine.QueryControl;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Dialect;
import dev.kindred.functions.column.HeadTable;
import dev.kindred.functions.column.Reading;
import dev.kindred.functions.column.TermParser;
import dev.kindred.functions.column.Workspace;
import dev.kindred.functions.kernel.Kernel;
import dev.kindred.functions.kernel.Vectorized;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/// Compares the kernels of random expressions with the row evaluator.
class ColumnFunctionTest {
  private static final int EXPRESSIONS = Integer.getInteger("kindred.expressions", 3000);
  private static final int ROWS = 24;

  /// The values of each type, by the letter of the variables that mostly have it.
  private static final Map<Character, List<Term>> VALUES =
      Map.of(
          'i',
          typed(
              "integer",
              "0 1 -1 2 3 -7 01 2147483648 3037000500 9007199254740992 9007199254740993"
                  + " 999999999999999999 9223372036854775807 -9223372036854775808"),
          'f',
          concat(
              typed(
                  "double",
                  "0.0 -0.0 1.0 2.0E0 0.5 -0.5 -0.2 2.5 -2.5 0.49999999999999994 9007199254740992"
                      + " 4503599627370495.5 9.223372036854775807E18 -9.223372036854775808E18"
                      + " 1.0E308 4.9E-324 NaN INF -INF"),
              typed("decimal", "0.1 3.0 -0.0 1.50")),
          's',
          concat(
              Arrays.stream(",a,ab,Ab,ß,İΣ,😀a,\uFFFD,12,+3, 4,1.5,-0,1e3,1e999,INF,.5".split(","))
                  .<Term>map(Term.Literal::string)
                  .toList(),
              List.of(Term.Literal.tagged("ab", "en"))),
          'b',
          List.of(Term.TRUE, Term.FALSE));

  private static final List<Term> STRAYS =
      Stream.of(
              typed("integer", "99999999999999999999 ab"),
              typed("int", "2"),
              typed("long", "+3"),
              typed("float", "0.1"),
              typed("boolean", "1"),
              typed("date", "2020-01-01"),
              List.of(new Term.Iri("ab"), new Term.BlankNode("ab"), ValueTerms.NULL),
              List.of(ValueTerms.toTerm(new Value.Items(List.of(new Value.Whole(1))))))
          .<Term>flatMap(List::stream)
          .toList();

  /// For each type, the operators and functions that give it, each with its operands' types. `n` is
  /// either number, `x` any type, `L` a constant list and `P` a constant pattern.
  private static final Map<Character, String> FORMS =
      Map.of(
          'i',
          "ADD:ii SUBTRACT:ii MULTIPLY:ii DIVIDE:ii MODULO:ii NEGATE:i abs:i size:s tointeger:x"
              + " CASE:bii SWITCH:ssisii coalesce:ii GROUP_KEY:x",
          'f',
          "ADD:fn SUBTRACT:nf MULTIPLY:fn DIVIDE:nf MODULO:fn POWER:nn NEGATE:f abs:f round:n"
              + " floor:n ceil:n sqrt:n tofloat:x CASE:bfbnf coalesce:fnf",
          's',
          "ADD:ss ADD:si ADD:xs CONCATENATE:ss tolower:s toupper:s tostring:x substring:si"
              + " substring:sii left:si CASE:bss SWITCH:nnss coalesce:ss",
          'b',
          "AND:bb OR:bbb XOR:bb NOT:b EQUAL:nn EQUAL:ss NOT_EQUAL:xx LESS:nn LESS_OR_EQUAL:ss"
              + " GREATER:bb GREATER_OR_EQUAL:nn IS_NULL:x IN:xL STARTS_WITH:ss ENDS_WITH:ss"
              + " CONTAINS:ss MATCHES:sP");

  private final Random random = new Random(3);
  private final Workspace workspace =
      new Workspace(ROWS, new QueryControl(), (Dialect) Values.ORDER, null, new HeadTable());

  @Test
  void aKernelGivesWhatTheRowEvaluatorDoesAndNothingForAnError() {
    Set<String> tried = new TreeSet<>();
    Set<String> computed = new TreeSet<>();
    int nulls = 0;
    for (int round = 0; round < EXPRESSIONS; round++) {
      Expr expression = expression('x', 1 + round % 3);
      ExprFunction exact =
          ExprFunction.of(expression, _ -> false, _ -> null, random.nextInt(8) == 0);
      Kernel kernel = ((Vectorized) ColumnFunction.of(exact)).kernel();
      String name =
          switch (expression) {
            case Expr.Operation operation -> operation.operator().name();
            case Expr.Call call -> call.function();
            default -> "leaf";
          };
      tried.add(name);
      Column result = new Column(workspace);
      for (int rows : new int[] {ROWS / 2, ROWS, 3}) {
        Column[] arguments =
            exact.variables().stream().map(each -> column(each, rows)).toArray(Column[]::new);
        result.clear(rows);
        kernel.apply(arguments, result);
        for (int row = 0; row < rows; row++) {
          if (!result.isOdd(row)) {
            check(exact, arguments, row, result.term(row));
            computed.add(name);
          } else if (kernel.givesNull(row)) {
            check(exact, arguments, row, null);
            nulls++;
          }
        }
      }
    }
    assertThat(computed).isEqualTo(tried).hasSizeGreaterThan(35);
    assertThat(nulls).isGreaterThan(EXPRESSIONS);
  }

  private void check(ExprFunction exact, Column[] arguments, int row, Term found) {
    Term[] terms = Arrays.stream(arguments).map(each -> each.term(row)).toArray(Term[]::new);
    Object expected;
    try {
      expected = exact.apply(terms, workspace.evaluation());
    } catch (StatementException e) {
      expected = e;
    }
    assertThat((Object) found)
        .as(() -> exact.expression() + " of " + exact.variables() + " = " + Arrays.toString(terms))
        .isEqualTo(expected);
  }

  private Column column(Variable variable, int rows) {
    Column column = new Column(workspace);
    TermParser parser = new TermParser(workspace);
    column.clear(rows);
    for (int row = 0; row < rows; row++) {
      Term term =
          switch (random.nextInt(20)) {
            case 0, 1 -> null;
            case 2 -> pick(STRAYS);
            case 3 -> pick(VALUES.get(type('x')));
            default -> pick(VALUES.get(variable.name().charAt(0)));
          };
      parser.set(column, row, term, Reading.VALUE);
    }
    column.settle();
    return column;
  }

  private Expr expression(char wanted, int depth) {
    if (wanted == 'P') {
      return Expr.Literal.text(pick(List.of("a.*", "(?i)AB", ".a", "\\w*")));
    }
    if (wanted == 'L') {
      return new Expr.Literal(
          Value.Items.of(IntStream.range(0, 8).mapToObj(_ -> constant(type('x')))));
    }
    char type = type(random.nextInt(30) == 0 ? 'x' : wanted);
    if (depth == 0 || random.nextInt(10) == 0) {
      return random.nextInt(4) == 0
          ? new Expr.Literal(constant(type))
          : new Expr.Slot(new Variable("" + type + random.nextInt(2)));
    }
    String[] form = pick(List.of(FORMS.get(type).split(" "))).split(":", 2);
    List<Expr> operands =
        form[1].chars().mapToObj(each -> expression((char) each, depth - 1)).toList();
    return Character.isUpperCase(form[0].charAt(0))
        ? new Expr.Operation(Operator.valueOf(form[0]), operands)
        : new Expr.Call(form[0], operands);
  }

  private Value constant(char type) {
    return ValueTerms.toValue(random.nextInt(15) == 0 ? null : pick(VALUES.get(type)));
  }

  private char type(char wanted) {
    return wanted == 'x' || wanted == 'n'
        ? "ifsb".charAt(random.nextInt(wanted == 'x' ? 4 : 2))
        : wanted;
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  private static List<Term> typed(String datatype, String forms) {
    return Arrays.stream(forms.split(" "))
        .<Term>map(form -> Term.Literal.typed(form, Vocabulary.XSD + datatype))
        .toList();
  }

  private static List<Term> concat(List<Term> first, List<Term> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
