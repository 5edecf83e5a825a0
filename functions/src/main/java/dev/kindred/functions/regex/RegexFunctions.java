package dev.kindred.functions.regex;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.algebra.Variable;
import dev.kindred.functions.kernel.Kernel;
import dev.kindred.functions.kernel.Vectorized;
import dev.kindred.store.term.Term;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// SPARQL's REGEX and REPLACE, which are XPath's `fn:matches` and `fn:replace`. An invalid pattern
/// is an error in each row, as a wrong type is.
public final class RegexFunctions {
  private RegexFunctions() {}

  public static boolean isValid(String pattern, String flags) {
    return Regex.compile(pattern, flags) != null;
  }

  /// REGEX of a text, a pattern and perhaps flags.
  public static Expression matches(List<Expression> arguments) {
    @Nullable Term[] constants = constants(arguments);
    Regex regex = regex(constants, 2, new RecentPatterns());
    if (regex == null) {
      return new Expression.Call(new ComputedMatches(new RecentPatterns()), arguments);
    }
    Expression text = arguments.getFirst();
    Expression call = new Expression.Call(new Matches(regex, settings(constants)), List.of(text));
    return text instanceof Variable variable ? withTextTest(variable, regex, call) : call;
  }

  /// REPLACE of a text, a pattern, a replacement and perhaps flags.
  public static Expression replace(List<Expression> arguments) {
    @Nullable Term[] constants = constants(arguments);
    Replacement replacement = replacement(constants, new RecentPatterns());
    return replacement == null
        ? new Expression.Call(new ComputedReplace(new RecentPatterns()), arguments)
        : new Expression.Call(
            new Replace(replacement, settings(constants)), List.of(arguments.getFirst()));
  }

  /// Brings out plain text in the pattern, which the planner can look up in the dictionary.
  private static Expression withTextTest(Variable variable, Regex regex, Expression call) {
    List<Node> parts = Nodes.parts(regex.tree().root());
    boolean atStart = !parts.isEmpty() && parts.getFirst() == Node.Anchor.TEXT_START;
    List<Node> rest = parts.subList(atStart ? 1 : 0, parts.size());
    String text = Nodes.leadingText(rest);
    if (text.isEmpty()) {
      return call;
    }
    rest = rest.subList(text.codePointCount(0, text.length()), rest.size());
    if (atStart) {
      Expression prefix = new Expression.TextTest(variable, Expression.Place.START, text);
      return rest.isEmpty() ? prefix : new Expression.And(List.of(prefix, call));
    }
    if (rest.equals(List.of(Node.Anchor.TEXT_END))) {
      return new Expression.TextTest(variable, Expression.Place.END, text);
    }
    return rest.isEmpty()
        ? new Expression.TextTest(variable, Expression.Place.ANYWHERE, text)
        : call;
  }

  private static @Nullable Term[] constants(List<Expression> arguments) {
    @Nullable Term[] terms = new Term[arguments.size()];
    for (int index = 0; index < terms.length; index++) {
      terms[index] = arguments.get(index) instanceof Constant(Term term) ? term : null;
    }
    return terms;
  }

  private static List<Term> settings(@Nullable Term[] constants) {
    return Arrays.stream(constants).skip(1).map(Objects::requireNonNull).toList();
  }

  private static String written(List<Term> settings) {
    return settings.stream().map(Term::toString).collect(Collectors.joining(", "));
  }

  private static @Nullable Regex regex(
      @Nullable Term[] arguments, int flagsAt, RecentPatterns patterns) {
    String source = string(arguments[1]);
    String flags = arguments.length > flagsAt ? string(arguments[flagsAt]) : "";
    return source == null || flags == null ? null : patterns.compile(source, flags);
  }

  private static @Nullable Replacement replacement(
      @Nullable Term[] arguments, RecentPatterns patterns) {
    Regex regex = regex(arguments, 3, patterns);
    Term.Literal template = text(arguments[2]);
    return regex == null || template == null ? null : Replacement.of(regex, template.lexicalForm());
  }

  private static @Nullable String string(@Nullable Term term) {
    return term instanceof Term.Literal literal && literal.isString()
        ? literal.lexicalForm()
        : null;
  }

  private static Term.@Nullable Literal text(@Nullable Term term) {
    return term instanceof Term.Literal literal
            && (literal.isString() || !literal.language().isEmpty())
        ? literal
        : null;
  }

  private static @Nullable Term test(
      @Nullable Regex regex, @Nullable Term term, Evaluation evaluation) {
    Term.Literal text = text(term);
    if (regex == null || text == null) {
      return null;
    }
    return regex.isFoundIn(text.lexicalForm(), evaluation) ? Term.TRUE : Term.FALSE;
  }

  private static @Nullable Term replaced(
      @Nullable Replacement replacement, @Nullable Term term, Evaluation evaluation) {
    Term.Literal text = text(term);
    return replacement == null || text == null
        ? null
        : new Term.Literal(
            replacement.apply(text.lexicalForm(), evaluation), text.datatype(), text.language());
  }

  /// The function that has a [PatternFunction#replaces] and its [PatternFunction#settings].
  public static PatternFunction function(boolean replaces, List<Term> settings) {
    RecentPatterns patterns = new RecentPatterns();
    if (settings.isEmpty()) {
      return replaces ? new ComputedReplace(patterns) : new ComputedMatches(patterns);
    }
    @Nullable Term[] arguments = new Term[settings.size() + 1];
    for (int index = 0; index < settings.size(); index++) {
      arguments[index + 1] = settings.get(index);
    }
    return replaces
        ? new Replace(Objects.requireNonNull(replacement(arguments, patterns)), settings)
        : new Matches(Objects.requireNonNull(regex(arguments, 2, patterns)), settings);
  }

  /// Any of the functions here.
  public sealed interface PatternFunction extends ScalarFunction {
    /// Whether it is REPLACE, and not REGEX.
    default boolean replaces() {
      return this instanceof Replace || this instanceof ComputedReplace;
    }

    /// The constant arguments after the text, or none if each call is given those.
    default List<Term> settings() {
      return List.of();
    }

    @Override
    default boolean isPortable() {
      return true;
    }

    @Override
    default boolean isDeterministic() {
      return true;
    }
  }

  private record Matches(Regex regex, List<Term> settings) implements PatternFunction, Vectorized {
    @Override
    public Kernel kernel() {
      return RegexKernels.matching(regex);
    }

    @Override
    public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
      return test(regex, arguments[0], evaluation);
    }

    @Override
    public String describe(List<String> arguments) {
      return "REGEX(" + arguments.getFirst() + ", " + written(settings) + ")";
    }
  }

  private record Replace(Replacement replacement, List<Term> settings)
      implements PatternFunction, Vectorized {
    @Override
    public Kernel kernel() {
      return RegexKernels.replacing(replacement);
    }

    @Override
    public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
      return replaced(replacement, arguments[0], evaluation);
    }

    @Override
    public String describe(List<String> arguments) {
      return "REPLACE(" + arguments.getFirst() + ", " + written(settings) + ")";
    }
  }

  private record ComputedMatches(RecentPatterns patterns) implements PatternFunction {
    @Override
    public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
      return test(regex(arguments, 2, patterns), arguments[0], evaluation);
    }

    @Override
    public String describe(List<String> arguments) {
      return "REGEX(" + String.join(", ", arguments) + ")";
    }
  }

  private record ComputedReplace(RecentPatterns patterns) implements PatternFunction {
    @Override
    public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
      return replaced(replacement(arguments, patterns), arguments[0], evaluation);
    }

    @Override
    public String describe(List<String> arguments) {
      return "REPLACE(" + String.join(", ", arguments) + ")";
    }
  }
}
