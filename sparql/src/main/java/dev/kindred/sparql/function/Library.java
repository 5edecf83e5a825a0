package dev.kindred.sparql.function;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.algebra.Scope;
import dev.kindred.functions.regex.RegexFunctions;
import dev.kindred.functions.value.Text;
import dev.kindred.functions.xpath.Builtin;
import dev.kindred.functions.xpath.Calls;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.KindredException;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.apache.jena.query.QueryException;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_Add;
import org.apache.jena.sparql.expr.E_BNode;
import org.apache.jena.sparql.expr.E_Call;
import org.apache.jena.sparql.expr.E_Function;
import org.apache.jena.sparql.expr.E_IRI;
import org.apache.jena.sparql.expr.E_Regex;
import org.apache.jena.sparql.expr.E_Str;
import org.apache.jena.sparql.expr.E_StrReplace;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunction;
import org.apache.jena.sparql.expr.ExprFunction0;
import org.apache.jena.sparql.expr.ExprFunction1;
import org.apache.jena.sparql.expr.ExprFunction2;
import org.apache.jena.sparql.expr.ExprFunction3;
import org.apache.jena.sparql.expr.ExprFunctionN;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.ExprVar;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.function.FunctionRegistry;
import org.apache.jena.sparql.function.scripting.ScriptFunction;
import org.apache.jena.sparql.util.Context;
import org.jspecify.annotations.Nullable;

/// Finds the code for one function of a query: a host's, our own, or for a rare extension Jena's.
/// It refuses a function that is unknown.
public final class Library {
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

  private static final Set<String> UNSAFE =
      Set.of(NamedFunctions.XPATH + "apply", NamedFunctions.XPATH + "error");

  private final Expression solution;
  private final @Nullable Host host;
  private final Scope scope;

  /// A library in which `solution` gives a blank node that tells the current solution from others.
  /// With a host, it also has every function that the host's registry gives, which read `scope`,
  /// and Jena's `+` of strings, and STR and IRI of a blank node.
  public Library(Expression solution, @Nullable Host host, Scope scope) {
    this.solution = solution;
    this.host = host;
    this.scope = scope;
  }

  /// A call of the function at the root of an expression, whose arguments are translated already.
  public Expression call(ExprFunction function, List<Expression> arguments) {
    Builtin builtin = Keywords.builtin(function);
    if (builtin != null) {
      return Calls.of(builtin, arguments);
    }
    return switch (function) {
      case E_Regex _ -> RegexFunctions.matches(arguments);
      case E_StrReplace _ -> RegexFunctions.replace(arguments);
      case E_BNode.BNode1 _ -> Builtin.LABELLED_BNODE.call(arguments.getFirst(), solution);
      case E_Str text -> widened(Builtin.STR, text, arguments);
      case E_IRI iri when iri.getParserBase() == null -> widened(Builtin.IRI, iri, arguments);
      case E_IRI iri ->
          widened(
              Builtin.IRI,
              iri,
              List.of(arguments.getFirst(), new Constant(new Term.Iri(iri.getParserBase()))));
      case E_Function named -> named(named.getFunctionIRI(), arguments);
      case E_Call _ when host != null -> jenas(each -> new E_Call(each), arguments, host);
      default -> jenas(each -> copy(function, each), arguments, null);
    };
  }

  /// The function of an operator of arithmetic, given the operand on its right.
  public ScalarFunction operator(Builtin operator, Expression right) {
    boolean mayBeString =
        right instanceof Constant(Term term)
            ? Text.plain(term) != null
            : !(right instanceof Expression.Call call
                && (call.function() == Builtin.MULTIPLY || call.function() == Builtin.DIVIDE));
    if (host == null || operator != Builtin.ADD || !mayBeString) {
      return operator;
    }
    List<Var> sides = List.of(parameter(0), parameter(1));
    Expr sum = new E_Add(new ExprVar(sides.getFirst()), new ExprVar(sides.getLast()));
    return new Widened(operator, new JenaFunction(sum, sides));
  }

  private Expression widened(Builtin standard, ExprFunction1 written, List<Expression> arguments) {
    Expression call = Calls.of(standard, arguments);
    if (host == null || call instanceof Constant) {
      return call;
    }
    Var only = parameter(0);
    JenaFunction jenas = new JenaFunction(written.copy(new ExprVar(only)), List.of(only));
    return new Expression.Call(new Widened(standard, jenas), arguments);
  }

  private Expression named(String iri, List<Expression> arguments) {
    if (host != null && isHosts(iri, host.context())) {
      Context context = host.context();
      return jenas(each -> built(iri, each, context), arguments, host);
    }
    Expression own = NamedFunctions.call(iri, arguments);
    if (own != null) {
      return own;
    }
    if (!isStandard(iri)) {
      throw new KindredException("The function <" + iri + "> is not supported");
    }
    try {
      return jenas(
          each -> built(iri, each, org.apache.jena.query.ARQ.getContext()), arguments, null);
    } catch (QueryException e) {
      throw new KindredException(
          "The function <" + iri + "> is called wrongly: " + e.getMessage(), e);
    }
  }

  /// A call that Jena computes, on the thread of `owner` if there is one. Constants stay in Jena's
  /// expression, since a function may look at them when it is built.
  private Expression jenas(
      Function<ExprList, Expr> maker, List<Expression> arguments, @Nullable Host owner) {
    ExprList written = new ExprList();
    List<Var> parameters = new ArrayList<>();
    List<Expression> values = new ArrayList<>();
    for (Expression argument : arguments) {
      if (argument instanceof Constant(Term term)) {
        written.add(NodeValue.makeNode(JenaTerms.toNode(term)));
      } else {
        parameters.add(parameter(values.size()));
        written.add(new ExprVar(parameters.getLast()));
        values.add(argument);
      }
    }
    JenaFunction function = new JenaFunction(maker.apply(written), List.copyOf(parameters));
    return owner == null
        ? new Expression.Call(function, List.copyOf(values))
        : new Expression.Call(
            new HostFunction(function, owner, scope), Host.withGraph(values, scope));
  }

  private static Var parameter(int index) {
    return Var.alloc("argument" + index);
  }

  private static Expr built(String iri, ExprList arguments, Context context) {
    E_Function function = new E_Function(iri, arguments);
    function.buildFunction(context);
    return function;
  }

  private static Expr copy(ExprFunction function, ExprList arguments) {
    return switch (function) {
      case ExprFunction0 none -> none;
      case ExprFunction1 one -> one.copy(arguments.get(0));
      case ExprFunction2 two -> two.copy(arguments.get(0), arguments.get(1));
      case ExprFunction3 three -> three.copy(arguments.get(0), arguments.get(1), arguments.get(2));
      case ExprFunctionN many -> many.copy(arguments);
      default ->
          throw new KindredException(
              "The function " + function.getFunctionSymbol() + " is not supported");
    };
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
}
