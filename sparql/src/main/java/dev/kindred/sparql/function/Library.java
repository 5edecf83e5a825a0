package dev.kindred.sparql.function;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.algebra.Evaluation;
import dev.kindred.store.KindredException;
import dev.kindred.store.term.Vocabulary;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.QueryException;
import org.apache.jena.sparql.expr.E_Add;
import org.apache.jena.sparql.expr.E_AdjustToTimezone;
import org.apache.jena.sparql.expr.E_Call;
import org.apache.jena.sparql.expr.E_Function;
import org.apache.jena.sparql.expr.E_Now;
import org.apache.jena.sparql.expr.E_Regex;
import org.apache.jena.sparql.expr.E_Str;
import org.apache.jena.sparql.expr.E_StrConcat;
import org.apache.jena.sparql.expr.E_StrReplace;
import org.apache.jena.sparql.expr.E_TripleFn;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprEvalException;
import org.apache.jena.sparql.expr.ExprFunction;
import org.apache.jena.sparql.expr.ExprFunction0;
import org.apache.jena.sparql.expr.ExprFunction1;
import org.apache.jena.sparql.expr.ExprFunction2;
import org.apache.jena.sparql.expr.ExprFunction3;
import org.apache.jena.sparql.expr.ExprFunctionN;
import org.apache.jena.sparql.expr.ExprFunctionOp;
import org.apache.jena.sparql.expr.ExprLib;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.ExprTripleTerm;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.Unstable;
import org.apache.jena.sparql.function.FunctionRegistry;
import org.apache.jena.sparql.function.scripting.ScriptFunction;
import org.apache.jena.sparql.util.Context;
import org.jspecify.annotations.Nullable;

/// Fits one of Jena's expressions for the engine. It replaces the functions that cannot be
/// cancelled, need Jena's own query context or stray from the standard, and refuses those that are
/// unknown.
public final class Library {
  private static final String XPATH = "http://www.w3.org/2005/xpath-functions#";
  private static final String ARQ = "http://jena.apache.org/ARQ/function#";

  /// Jena's extensions that only compute a value. Jena would load any class that an IRI names.
  private static final Set<String> ARQ_FUNCTIONS =
      Set.of(
          "localname",
          "namespace",
          "substr",
          "substring",
          "strjoin",
          "sha1sum",
          "sqrt",
          "min",
          "max",
          "pi",
          "e");

  private static final Set<String> UNSAFE = Set.of(XPATH + "apply", XPATH + "error");

  private final Supplier<Expr> solution;
  private final @Nullable Host host;
  private boolean deterministic = true;
  private boolean needsHost;

  /// A library in which `solution` gives a blank node that tells the current solution from others.
  /// With a host, it also has every function that the host's registry gives, and Jena's `+` of
  /// strings and STR of a blank node.
  public Library(Supplier<Expr> solution, @Nullable Host host) {
    this.solution = solution;
    this.host = host;
  }

  /// Whether something that was adapted must run as a [HostFunction].
  public boolean needsHost() {
    return needsHost;
  }

  /// Whether all that was adapted gives equal results for equal arguments.
  public boolean isDeterministic() {
    return deterministic;
  }

  /// Rebuilds an expression, with `leaves` applied to its variables, constants and patterns.
  public Expr adapt(Expr expression, UnaryOperator<Expr> leaves) {
    if (expression instanceof ExprTripleTerm term) {
      Function<Node, Expr> part = node -> adapt(ExprLib.nodeToExpr(node), leaves);
      Triple triple = term.getTriple();
      return triple(
          Stream.of(triple.getSubject(), triple.getPredicate(), triple.getObject())
              .map(part)
              .toList());
    }
    if (!(expression instanceof ExprFunction function) || expression instanceof ExprFunctionOp) {
      return leaves.apply(expression);
    }
    List<Expr> arguments =
        function.getArgs().stream().map(argument -> adapt(argument, leaves)).toList();
    deterministic &= !(function instanceof Unstable);
    String iri = function instanceof E_Function named ? named.getFunctionIRI() : "";
    if (host != null && function instanceof E_Call) {
      needsHost = true;
      return new E_Call(new ExprList(arguments));
    }
    if (host != null && !iri.isEmpty() && isHosts(iri, host.context())) {
      needsHost = true;
      E_Function registered = new E_Function(iri, new ExprList(arguments));
      registered.buildFunction(host.context());
      return registered;
    }
    if (function instanceof E_Regex || iri.equals(XPATH + "matches")) {
      return new OwnFunction(
          "REGEX", checked(arguments, 2, 3, iri), new RegularExpression()::matches);
    }
    if (function instanceof E_StrReplace || iri.equals(XPATH + "replace")) {
      return new OwnFunction(
          "REPLACE", checked(arguments, 3, 4, iri), new RegularExpression()::replace);
    }
    return switch (function) {
      case E_Now _ ->
          new OwnFunction(
              "NOW",
              arguments,
              (_, evaluation) -> NodeValue.makeDateTime(evaluation.now().toString()));
      case E_StrConcat concat ->
          new OwnFunction(
              "CONCAT", arguments, (values, evaluation) -> concatenate(concat, values, evaluation));
      case E_Function _ when iri.equals(Vocabulary.XSD_BOOLEAN) ->
          new OwnFunction(
              "",
              List.of(named(iri, arguments)),
              (values, _) -> NodeValue.booleanReturn(values.getFirst().getBoolean()));
      case E_Function _ -> named(iri, arguments);
      case E_Add add when host == null ->
          new OwnFunction(
              "ADD",
              arguments,
              (values, _) -> add.eval(unless(NodeValue::isString, values), values.getLast()));
      case E_Str str when host == null ->
          new OwnFunction(
              "STR", arguments, (values, _) -> str.eval(unless(NodeValue::isBlank, values)));
      // Jena's own copy of it fails with two arguments.
      case E_AdjustToTimezone _ ->
          new E_AdjustToTimezone(
              arguments.getFirst(), arguments.size() > 1 ? arguments.get(1) : null);
      case E_TripleFn _ -> triple(arguments);
      case ExprFunction1 one when one.getFunctionSymbol().getSymbol().equalsIgnoreCase("bnode") ->
          new OwnFunction(
              "BNODE",
              List.of(arguments.getFirst(), solution.get()),
              (values, _) -> labelled(values));
      case ExprFunction0 none -> none;
      case ExprFunction1 one -> one.copy(arguments.getFirst());
      case ExprFunction2 two ->
          ValueComparison.of(two)
              .<Expr>map(each -> each.within(arguments))
              .orElseGet(() -> two.copy(arguments.getFirst(), arguments.getLast()));
      case ExprFunction3 three -> three.copy(arguments.get(0), arguments.get(1), arguments.get(2));
      case ExprFunctionN many -> many.copy(new ExprList(arguments));
      default ->
          throw new KindredException(
              "The function " + function.getFunctionSymbol() + " is not supported");
    };
  }

  private static Expr triple(List<Expr> parts) {
    E_TripleFn maker = new E_TripleFn(parts.get(0), parts.get(1), parts.get(2));
    return new OwnFunction(
        "TRIPLE",
        parts,
        (values, _) ->
            maker.eval(
                unless(subject -> !subject.isIRI() && !subject.isBlank(), values),
                values.get(1),
                values.get(2)));
  }

  /// The first argument, unless it is one that Jena accepts and the standard does not.
  private static NodeValue unless(Predicate<NodeValue> refused, List<NodeValue> values) {
    if (refused.test(values.getFirst())) {
      throw new ExprEvalException("The function is not defined for its first argument");
    }
    return values.getFirst();
  }

  /// Whether a context has a function that is not standard, or has replaced one that is.
  private static boolean isHosts(String iri, Context context) {
    if (ScriptFunction.isScriptFunction(iri)) {
      return true;
    }
    Object function =
        Objects.requireNonNullElse(FunctionRegistry.get(context), FunctionRegistry.get())
            .getFunction(iri);
    return function != null && !(isStandard(iri) && Host.isJenas(function));
  }

  private static boolean isStandard(String iri) {
    boolean known =
        iri.startsWith(ARQ)
            ? ARQ_FUNCTIONS.contains(iri.substring(ARQ.length()))
            : iri.startsWith("http://www.w3.org/2001/")
                || iri.startsWith("http://www.w3.org/2005/");
    return known
        && !UNSAFE.contains(iri)
        && (iri.startsWith(ARQ) || FunctionRegistry.get().isRegistered(iri));
  }

  private static Expr named(String iri, List<Expr> arguments) {
    if (!isStandard(iri)) {
      throw new KindredException("The function <" + iri + "> is not supported");
    }
    E_Function function = new E_Function(iri, new ExprList(arguments));
    try {
      function.buildFunction(org.apache.jena.query.ARQ.getContext());
    } catch (QueryException e) {
      throw new KindredException(
          "The function <" + iri + "> is called wrongly: " + e.getMessage(), e);
    }
    return function;
  }

  private static List<Expr> checked(List<Expr> arguments, int least, int most, String iri) {
    if (arguments.size() < least || arguments.size() > most) {
      throw new KindredException(
          "The function <" + iri + "> takes " + least + " or " + most + " arguments");
    }
    return arguments;
  }

  private static NodeValue concatenate(
      E_StrConcat concat, List<NodeValue> values, Evaluation evaluation) {
    long length = 0;
    for (NodeValue value : values) {
      length += value.isLiteral() ? value.asNode().getLiteralLexicalForm().length() : 0;
    }
    evaluation.checkRoom(8 * length);
    return concat.eval(values);
  }

  private static NodeValue labelled(List<NodeValue> values) {
    if (!values.getFirst().isString()) {
      throw new ExprEvalException("BNODE takes a string");
    }
    String label = HexFormat.of().formatHex(values.getFirst().getString().getBytes(UTF_8));
    return NodeValue.makeNode(
        NodeFactory.createBlankNode(values.getLast().asNode().getBlankNodeLabel() + "-" + label));
  }
}
