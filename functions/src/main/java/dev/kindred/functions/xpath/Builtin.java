package dev.kindred.functions.xpath;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expression.Comparison;
import dev.kindred.algebra.JoinKeys;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.RangeBound;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.algebra.Variable;
import dev.kindred.functions.value.Text;
import dev.kindred.store.term.Term;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// The functions and operators of SPARQL, and XPath's common ones. All but [#IF] and [#COALESCE]
/// give null for a null argument.
public enum Builtin implements ScalarFunction {
  EFFECTIVE_BOOLEAN(Topic.TERM, "EBV"),
  /// Its first argument is already a truth value.
  IF(Topic.CHOICE),
  COALESCE(Topic.CHOICE),

  EQUAL(Topic.COMPARISON, "="),
  NOT_EQUAL(Topic.COMPARISON, "!="),
  LESS(Topic.COMPARISON, "<"),
  LESS_OR_EQUAL(Topic.COMPARISON, "<="),
  GREATER(Topic.COMPARISON, ">"),
  GREATER_OR_EQUAL(Topic.COMPARISON, ">="),

  ADD(Topic.OPERATOR, "+"),
  SUBTRACT(Topic.OPERATOR, "-"),
  MULTIPLY(Topic.OPERATOR, "*"),
  DIVIDE(Topic.OPERATOR, "/"),
  INTEGER_DIVIDE(Topic.OPERATOR, "idiv"),
  MODULO(Topic.OPERATOR, "mod"),

  NEGATE(Topic.NUMBER, "-"),
  PLUS(Topic.NUMBER, "+"),
  ABS(Topic.NUMBER),
  CEIL(Topic.NUMBER),
  FLOOR(Topic.NUMBER),
  ROUND(Topic.NUMBER),
  /// ROUND with a second argument, the digits to keep after the point.
  ROUND_TO_PLACES(Topic.NUMBER, "fn:round"),
  ROUND_HALF_TO_EVEN(Topic.NUMBER, "fn:round-half-to-even"),
  SQRT(Topic.NUMBER, "math:sqrt"),
  POW(Topic.NUMBER, "math:pow"),
  EXP(Topic.NUMBER, "math:exp"),
  EXP10(Topic.NUMBER, "math:exp10"),
  LOG(Topic.NUMBER, "math:log"),
  LOG10(Topic.NUMBER, "math:log10"),
  SIN(Topic.NUMBER, "math:sin"),
  COS(Topic.NUMBER, "math:cos"),
  TAN(Topic.NUMBER, "math:tan"),
  ASIN(Topic.NUMBER, "math:asin"),
  ACOS(Topic.NUMBER, "math:acos"),
  ATAN(Topic.NUMBER, "math:atan"),
  ATAN2(Topic.NUMBER, "math:atan2"),

  SAME_TERM(Topic.TERM, "sameTerm"),
  IS_IRI(Topic.TERM, "isIRI"),
  IS_BLANK(Topic.TERM, "isBlank"),
  IS_LITERAL(Topic.TERM, "isLiteral"),
  IS_NUMERIC(Topic.TERM, "isNumeric"),
  IS_TRIPLE(Topic.TERM, "isTriple"),
  HAS_LANG(Topic.TERM, "hasLang"),
  HAS_LANGDIR(Topic.TERM, "hasLangDir"),
  STR(Topic.TERM),
  LANG(Topic.TERM),
  LANGDIR(Topic.TERM),
  DATATYPE(Topic.TERM),
  /// A second argument is the IRI against which a relative one is resolved.
  IRI(Topic.TERM),
  STRDT(Topic.TERM),
  STRLANG(Topic.TERM),
  STRLANGDIR(Topic.TERM),
  TRIPLE(Topic.TERM),
  SUBJECT(Topic.TERM),
  PREDICATE(Topic.TERM),
  OBJECT(Topic.TERM),
  /// `BNODE(label)`. Its second argument is a blank node that tells the solution from others.
  LABELLED_BNODE(Topic.TERM, "BNODE"),

  STRLEN(Topic.STRING),
  SUBSTR(Topic.STRING),
  UCASE(Topic.STRING),
  LCASE(Topic.STRING),
  STRSTARTS(Topic.STRING),
  STRENDS(Topic.STRING),
  CONTAINS(Topic.STRING),
  STRBEFORE(Topic.STRING),
  STRAFTER(Topic.STRING),
  CONCAT(Topic.STRING),
  LANGMATCHES(Topic.STRING),
  ENCODE_FOR_URI(Topic.STRING),
  NORMALIZE_SPACE(Topic.STRING, "fn:normalize-space"),
  MD5(Topic.STRING),
  SHA1(Topic.STRING),
  SHA224(Topic.STRING),
  SHA256(Topic.STRING),
  SHA384(Topic.STRING),
  SHA512(Topic.STRING),

  YEAR(Topic.TIME),
  MONTH(Topic.TIME),
  DAY(Topic.TIME),
  HOURS(Topic.TIME),
  MINUTES(Topic.TIME),
  SECONDS(Topic.TIME),
  TIMEZONE(Topic.TIME),
  TZ(Topic.TIME),
  ADJUST(Topic.TIME),
  DATE_WITH_TIME(Topic.TIME, "fn:dateTime"),

  CAST_STRING(Topic.CAST, "xsd:string"),
  CAST_BOOLEAN(Topic.CAST, "xsd:boolean"),
  CAST_INTEGER(Topic.CAST, "xsd:integer"),
  CAST_DECIMAL(Topic.CAST, "xsd:decimal"),
  CAST_FLOAT(Topic.CAST, "xsd:float"),
  CAST_DOUBLE(Topic.CAST, "xsd:double"),
  CAST_DATE(Topic.CAST, "xsd:date"),
  CAST_DATE_TIME(Topic.CAST, "xsd:dateTime"),
  /// The cast to any other [Datatype], whose IRI is the second argument.
  CAST(Topic.CAST),

  NOW(Topic.SOURCE),
  RAND(Topic.SOURCE),
  UUID(Topic.SOURCE),
  STRUUID(Topic.SOURCE),
  BNODE(Topic.SOURCE);

  /// Says which class has a function's body.
  private enum Topic {
    CHOICE,
    COMPARISON,
    OPERATOR,
    NUMBER,
    TERM,
    STRING,
    TIME,
    CAST,
    SOURCE
  }

  private final Topic topic;
  private final String symbol;

  Builtin(Topic topic) {
    this.topic = topic;
    this.symbol = name();
  }

  Builtin(Topic topic, String symbol) {
    this.topic = topic;
    this.symbol = symbol;
  }

  public static Builtin of(Comparison comparison) {
    return switch (comparison) {
      case EQUAL -> EQUAL;
      case NOT_EQUAL -> NOT_EQUAL;
      case LESS -> LESS;
      case LESS_OR_EQUAL -> LESS_OR_EQUAL;
      case GREATER -> GREATER;
      case GREATER_OR_EQUAL -> GREATER_OR_EQUAL;
    };
  }

  /// The comparison that it makes, or null if it is another function.
  public @Nullable Comparison comparison() {
    return switch (this) {
      case EQUAL -> Comparison.EQUAL;
      case NOT_EQUAL -> Comparison.NOT_EQUAL;
      case LESS -> Comparison.LESS;
      case LESS_OR_EQUAL -> Comparison.LESS_OR_EQUAL;
      case GREATER -> Comparison.GREATER;
      case GREATER_OR_EQUAL -> Comparison.GREATER_OR_EQUAL;
      default -> null;
    };
  }

  /// The comparison of two variables or constants, in the form that the engine answers from ids.
  public static Expression compare(Comparison comparison, Operand left, Operand right) {
    return new Expression.Compare(comparison, left, right, of(comparison));
  }

  public Expression call(Expression... arguments) {
    return new Expression.Call(this, List.of(arguments));
  }

  @Override
  public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    if (topic == Topic.CHOICE) {
      return choose(arguments);
    }
    Term[] terms = new Term[arguments.length];
    for (int index = 0; index < terms.length; index++) {
      Term argument = arguments[index];
      if (argument == null) {
        return null;
      }
      terms[index] = argument;
    }
    return switch (topic) {
      case COMPARISON -> Comparisons.test(Objects.requireNonNull(comparison()), terms[0], terms[1]);
      case OPERATOR -> Arithmetic.apply(this, terms[0], terms[1], evaluation);
      case NUMBER -> NumberFunctions.apply(this, terms);
      case STRING -> StringFunctions.apply(this, terms, evaluation);
      case TIME -> TimeFunctions.apply(this, terms);
      case CAST -> Casts.apply(this, terms);
      case SOURCE -> Sources.apply(this, evaluation);
      case TERM, CHOICE -> TermFunctions.apply(this, terms, evaluation);
    };
  }

  private @Nullable Term choose(@Nullable Term[] arguments) {
    if (this == IF) {
      return Term.TRUE.equals(arguments[0])
          ? arguments[1]
          : Term.FALSE.equals(arguments[0]) ? arguments[2] : null;
    }
    for (Term argument : arguments) {
      if (argument != null) {
        return argument;
      }
    }
    return null;
  }

  /// Whether its result is always `Term.TRUE`, `Term.FALSE` or an error.
  public boolean givesTruth() {
    return switch (this) {
      case EFFECTIVE_BOOLEAN, CAST_BOOLEAN, SAME_TERM, HAS_LANG, HAS_LANGDIR -> true;
      case IS_IRI, IS_BLANK, IS_LITERAL, IS_NUMERIC, IS_TRIPLE -> true;
      case STRSTARTS, STRENDS, CONTAINS, LANGMATCHES -> true;
      default -> topic == Topic.COMPARISON;
    };
  }

  @Override
  public boolean mayThrow() {
    return false;
  }

  @Override
  public boolean isDeterministic() {
    return topic != Topic.SOURCE || this == NOW;
  }

  @Override
  public boolean isPortable() {
    return isDeterministic() && this != LABELLED_BNODE;
  }

  @Override
  public boolean ignoresText() {
    return switch (this) {
      case IS_IRI, IS_BLANK, IS_LITERAL, IS_TRIPLE -> true;
      case LANG, LANGDIR, HAS_LANG, HAS_LANGDIR, DATATYPE -> true;
      default -> false;
    };
  }

  /// The constant in `STRSTARTS(STR(?x), "…")` or `STR(?x) = "…"`.
  @Override
  public Optional<String> requiredPrefix(List<Expression> arguments) {
    if (this != STRSTARTS && this != EQUAL) {
      return Optional.empty();
    }
    List<Expression> sides =
        this == EQUAL && arguments.getFirst() instanceof Constant
            ? arguments.reversed()
            : arguments;
    return sides.getFirst() instanceof Expression.Call text
            && text.function() == STR
            && text.arguments().getFirst() instanceof Variable
            && sides.getLast() instanceof Constant(Term prefix)
        ? Optional.ofNullable(Text.plain(prefix))
        : Optional.empty();
  }

  @Override
  public Optional<JoinKeys> joinKeys(List<Expression> arguments) {
    return this == EQUAL
        ? Optional.of(
            new JoinKeys(
                new JoinKeys.Side(new EqualityKeys(true), arguments.subList(0, 1)),
                new JoinKeys.Side(new EqualityKeys(false), arguments.subList(1, 2))))
        : Optional.empty();
  }

  @Override
  public List<RangeBound> rangeBounds(List<Expression> arguments, Set<Variable> variables) {
    return Inequalities.bounds(this, arguments, variables);
  }

  @Override
  public String describe(List<String> arguments) {
    if (topic == Topic.COMPARISON || topic == Topic.OPERATOR) {
      return "(" + String.join(" " + symbol + " ", arguments) + ")";
    }
    return switch (this) {
      case NEGATE, PLUS -> symbol + arguments.getFirst();
      case IRI, LABELLED_BNODE -> symbol + "(" + arguments.getFirst() + ")";
      case CAST -> arguments.getLast() + "(" + arguments.getFirst() + ")";
      default -> symbol + "(" + String.join(", ", arguments) + ")";
    };
  }

  /// What a topic's class throws when given a function of another.
  IllegalArgumentException misplaced() {
    return new IllegalArgumentException(this + " belongs to the topic " + topic);
  }
}
