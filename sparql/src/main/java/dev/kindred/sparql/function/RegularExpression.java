package dev.kindred.sparql.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.algebra.WatchedText;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.KindredException;
import dev.kindred.store.term.Term;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprEvalException;
import org.apache.jena.sparql.expr.ExprException;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.RegexEngine;
import org.jspecify.annotations.Nullable;

/// REGEX and REPLACE at one place in a query. They see cancellation while they match, however badly
/// a pattern backtracks.
public final class RegularExpression {
  private record Compiled(String source, String flags, Pattern pattern) {}

  /// The pattern is nearly always a constant, so the last one is kept.
  private volatile @Nullable Compiled last;

  RegularExpression() {}

  /// REGEX with a constant pattern and flags, as a function of the text alone, if they are valid.
  public static Optional<ScalarFunction> ofConstants(List<Expr> arguments) {
    try {
      List<String> texts =
          arguments.stream()
              .filter(Expr::isConstant)
              .map(each -> string(each.getConstant()))
              .toList();
      return texts.size() < arguments.size()
          ? Optional.empty()
          : Optional.of(
              new Test(
                  RegexEngine.makePattern(
                      "REGEX", texts.getFirst(), texts.size() > 1 ? texts.getLast() : ""),
                  arguments));
    } catch (ExprException _) {
      return Optional.empty();
    }
  }

  private record Test(Pattern pattern, List<Expr> written) implements ScalarFunction {
    @Override
    public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
      if (arguments[0] instanceof Term.Literal text
          && (text.isString() || !text.language().isEmpty())) {
        return find(pattern.matcher(new WatchedText(text.lexicalForm(), evaluation)))
            ? Term.TRUE
            : Term.FALSE;
      }
      return null;
    }

    @Override
    public boolean isDeterministic() {
      return true;
    }

    @Override
    public String describe(List<String> arguments) {
      return written.stream()
          .map(Expr::toString)
          .collect(Collectors.joining(", ", "REGEX(" + arguments.getFirst() + ", ", ")"));
    }
  }

  NodeValue matches(List<NodeValue> arguments, Evaluation evaluation) {
    Matcher matcher = matcher(arguments, 2, evaluation);
    return NodeValue.booleanReturn(find(matcher));
  }

  NodeValue replace(List<NodeValue> arguments, Evaluation evaluation) {
    Term.Literal original = text(arguments.getFirst());
    String replacement = text(arguments.get(2)).lexicalForm();
    Matcher matcher = matcher(arguments, 3, evaluation);
    StringBuilder result = new StringBuilder();
    try {
      while (find(matcher)) {
        if (matcher.end() > matcher.start() || result.isEmpty()) {
          matcher.appendReplacement(result, replacement);
          evaluation.checkRoom(8L * result.length());
        }
      }
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new ExprEvalException("REPLACE has a bad replacement", e);
    }
    return NodeValue.makeNode(
        JenaTerms.toNode(
            new Term.Literal(
                matcher.appendTail(result).toString(), original.datatype(), original.language())));
  }

  private Matcher matcher(List<NodeValue> arguments, int flagsAt, Evaluation evaluation) {
    String text = text(arguments.getFirst()).lexicalForm();
    String source = string(arguments.get(1));
    String flags = arguments.size() > flagsAt ? string(arguments.get(flagsAt)) : "";
    Compiled compiled = last;
    if (compiled == null || !compiled.source().equals(source) || !compiled.flags().equals(flags)) {
      compiled = new Compiled(source, flags, RegexEngine.makePattern("REGEX", source, flags));
      last = compiled;
    }
    return compiled.pattern().matcher(new WatchedText(text, evaluation));
  }

  private static boolean find(Matcher matcher) {
    try {
      return matcher.find();
    } catch (StackOverflowError e) {
      throw new KindredException(
          "The regular expression " + matcher.pattern() + " recurses too deeply on a long text", e);
    }
  }

  private static Term.Literal text(NodeValue value) {
    if (JenaTerms.toTerm(value.asNode()) instanceof Term.Literal literal
        && (literal.isString() || !literal.language().isEmpty())) {
      return literal;
    }
    throw new ExprEvalException("Only a string can be searched");
  }

  private static String string(NodeValue value) {
    if (!value.isString()) {
      throw new ExprEvalException("A pattern and its flags are strings");
    }
    return value.getString();
  }
}
