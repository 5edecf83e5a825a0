package dev.kindred.sparql.translate;

import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.functions.xpath.Builtin;
import dev.kindred.sparql.function.Host;
import dev.kindred.store.KindredException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.op.OpPropFunc;
import org.apache.jena.sparql.core.TriplePath;
import org.apache.jena.sparql.path.P_Alt;
import org.apache.jena.sparql.path.P_Inverse;
import org.apache.jena.sparql.path.P_Link;
import org.apache.jena.sparql.path.P_NegPropSet;
import org.apache.jena.sparql.path.P_OneOrMore1;
import org.apache.jena.sparql.path.P_ReverseLink;
import org.apache.jena.sparql.path.P_Seq;
import org.apache.jena.sparql.path.P_ZeroOrMore1;
import org.apache.jena.sparql.path.P_ZeroOrOne;
import org.apache.jena.sparql.path.Path;
import org.apache.jena.sparql.pfunction.PropFuncArg;
import org.jspecify.annotations.Nullable;

/// Translates triple patterns, with their property paths and their triple terms.
final class TriplePatterns {
  /// Where Jena's own property functions are, under their present and former names.
  private static final Pattern PROPERTY_FUNCTION =
      Pattern.compile(
          "http://jena\\.(apache\\.org|hpl\\.hp\\.com)/ARQ/(list|property)#"
              + "|java:(org\\.apache\\.jena\\.sparql|com\\.hp\\.hpl\\.jena\\.query)\\.pfunction\\.");

  private final Names names;
  private final @Nullable Host host;
  private final Scope scope;

  /// For each triple term with variables in it, the variable that stands in its place.
  private final Map<Variable, Triple> tripleTerms = new LinkedHashMap<>();

  /// Without a host, a property function would match nothing, and so is refused.
  TriplePatterns(Names names, Scope scope, @Nullable Host host) {
    this.host = host;
    this.names = names;
    this.scope = scope;
  }

  Plan match(List<Triple> triples) {
    for (Triple triple : triples) {
      if (TextPatterns.isSearch(triple.getPredicate(), host)) {
        return takeApart(
            new TextPatterns(names, scope, this::operand).match(triples, host, this::edges));
      }
    }
    return takeApart(edges(triples));
  }

  /// A `text:query` whose lists Jena's optimizer has read.
  Plan search(OpPropFunc call) {
    return takeApart(
        new TextPatterns(names, scope, this::operand)
            .search(members(call.getSubjectArgs()), members(call.getObjectArgs())));
  }

  private static List<Node> members(PropFuncArg argument) {
    return argument.isList() ? argument.getArgList() : List.of(argument.getArg());
  }

  private Plan edges(List<Triple> triples) {
    List<Edge> edges = new ArrayList<>();
    for (Triple triple : triples) {
      edges.add(
          new Edge(
              operand(triple.getSubject()),
              predicate(triple.getPredicate()),
              operand(triple.getObject()),
              scope));
    }
    return edges.isEmpty() ? Plan.UNIT : Plan.Pattern.of(edges);
  }

  Plan match(TriplePath path) {
    return takeApart(path(operand(path.getSubject()), path.getPath(), operand(path.getObject())));
  }

  private Operand predicate(Node node) {
    if (TextPatterns.isSearch(node, host)) {
      throw new KindredException("text:query is not supported inside a property path");
    }
    if (host == null && node.isURI() && PROPERTY_FUNCTION.matcher(node.getURI()).lookingAt()) {
      throw new KindredException(
          "The property function <"
              + node.getURI()
              + "> is supported only in the embedded Dataset"
              + (node.getURI().endsWith("list#member") ? "; write rdf:rest*/rdf:first" : ""));
    }
    return operand(node);
  }

  private Operand operand(Node node) {
    if (!node.isTripleTerm() || node.isConcrete()) {
      return names.operand(node);
    }
    Variable whole = names.fresh("triple");
    tripleTerms.put(whole, node.getTriple());
    return whole;
  }

  /// Binds or checks the parts of each triple term that the plan has bound whole.
  private Plan takeApart(Plan matched) {
    Plan plan = matched;
    while (!tripleTerms.isEmpty()) {
      Variable whole = tripleTerms.keySet().iterator().next();
      Triple triple = Objects.requireNonNull(tripleTerms.remove(whole));
      List<Node> parts = List.of(triple.getSubject(), triple.getPredicate(), triple.getObject());
      List<Builtin> takers = List.of(Builtin.SUBJECT, Builtin.PREDICATE, Builtin.OBJECT);
      for (int part = 0; part < parts.size(); part++) {
        Operand wanted = operand(parts.get(part));
        Variable found =
            wanted instanceof Variable variable && !Variables.possible(plan).contains(variable)
                ? variable
                : names.fresh("part");
        plan = new Plan.Extend(found, takers.get(part).call(whole), plan);
        plan = new Plan.Filter(new Expression.SameTerm(found, wanted), plan);
      }
    }
    return plan;
  }

  private Plan path(Operand start, Path path, Operand end) {
    return switch (path) {
      case P_Link link -> edge(start, predicate(link.getNode()), end);
      case P_ReverseLink link -> edge(end, predicate(link.getNode()), start);
      case P_Inverse inverse -> path(end, inverse.getSubPath(), start);
      case P_Seq sequence -> {
        Variable middle = names.fresh("via");
        yield new Plan.Join(
            List.of(
                path(start, sequence.getLeft(), middle), path(middle, sequence.getRight(), end)));
      }
      case P_Alt either ->
          new Plan.Union(
              List.of(path(start, either.getLeft(), end), path(start, either.getRight(), end)));
      case P_NegPropSet negated -> {
        List<Plan> branches = new ArrayList<>();
        if (!negated.getFwdNodes().isEmpty() || negated.getBwdNodes().isEmpty()) {
          branches.add(anyBut(start, negated.getFwdNodes(), end));
        }
        if (!negated.getBwdNodes().isEmpty()) {
          branches.add(anyBut(end, negated.getBwdNodes(), start));
        }
        yield new Plan.Union(branches);
      }
      case P_ZeroOrOne repeated ->
          closure(start, repeated.getSubPath(), end, Plan.Repeat.ZERO_OR_ONE);
      case P_ZeroOrMore1 repeated ->
          closure(start, repeated.getSubPath(), end, Plan.Repeat.ZERO_OR_MORE);
      case P_OneOrMore1 repeated ->
          closure(start, repeated.getSubPath(), end, Plan.Repeat.ONE_OR_MORE);
      default -> throw new KindredException("The path " + path + " is not supported");
    };
  }

  private Plan edge(Operand subject, Operand predicate, Operand object) {
    return Plan.Pattern.of(List.of(new Edge(subject, predicate, object, scope)));
  }

  private Plan anyBut(Operand subject, List<Node> excluded, Operand object) {
    Variable predicate = names.fresh("predicate");
    List<Expression> conditions =
        excluded.stream()
            .<Expression>map(
                node -> new Expression.Not(new Expression.SameTerm(predicate, names.operand(node))))
            .toList();
    return Plans.filtered(edge(subject, predicate, object), conditions);
  }

  private Plan closure(Operand start, Path step, Operand end, Plan.Repeat repeat) {
    Variable from = names.fresh("from");
    Variable to = names.fresh("to");
    return new Plan.Closure(start, end, from, to, path(from, step, to), repeat, scope);
  }
}
