package dev.kindred.sparql.translate;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.sparql.function.Host;
import dev.kindred.sparql.search.Field;
import dev.kindred.sparql.search.TextQuery;
import dev.kindred.store.KindredException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.ARQ;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.util.Symbol;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/// Translates `text:query`, whose two lists the parser has spelled out as triples.
record TextPatterns(Names names, Scope scope, Function<Node, Operand> operands) {
  /// Whether a predicate searches the store's index. It does not in a program that has switched
  /// property functions off, or that has wrapped the Dataset in jena-text's own index.
  static boolean isSearch(Node predicate, @Nullable Host host) {
    return predicate.isURI()
        && (predicate.getURI().equals("http://jena.apache.org/text#query")
            || predicate.getURI().equals("http://jena.hpl.hp.com/text#query"))
        && (host == null
            || (host.context().isTrueOrUndef(ARQ.propertyFunctions)
                && !host.context().isDefined(Symbol.create("http://jena.apache.org/text#index"))));
  }

  /// The join of some triples' searches with what `plain` makes of the runs between them.
  Plan match(List<Triple> triples, @Nullable Host host, Function<List<Triple>, Plan> plain) {
    Lists lists = new Lists(triples);
    Map<Triple, Plan> searches = new HashMap<>();
    for (Triple triple : triples) {
      if (isSearch(triple.getPredicate(), host)) {
        searches.put(
            triple, search(lists.members(triple.getSubject()), lists.members(triple.getObject())));
      }
    }
    List<Plan> parts = new ArrayList<>();
    List<Triple> run = new ArrayList<>();
    for (Triple triple : triples) {
      Plan search = searches.get(triple);
      if (search != null) {
        parts.add(plain.apply(run));
        parts.add(search);
        run.clear();
      } else if (!lists.used.contains(triple)) {
        run.add(triple);
      }
    }
    parts.add(plain.apply(run));
    parts.removeIf(Plan.UNIT::equals);
    return Plans.joinOf(parts);
  }

  Plan search(List<Node> hit, List<Node> request) {
    if (hit.isEmpty() || hit.size() > Field.values().length) {
      throw new KindredException(
          "The list before text:query has "
              + hit.size()
              + " members; write (subject score literal graph predicate), or a start of that");
    }
    names.noteSearch();
    List<Expression> arguments = new ArrayList<>(request.stream().map(operands).toList());
    List<Field> fixed = new ArrayList<>();
    List<Variable> columns = new ArrayList<>();
    List<Field> fields = new ArrayList<>();
    List<Expression> repeats = new ArrayList<>();
    for (int place = 0; place < hit.size(); place++) {
      Operand operand = operands.apply(hit.get(place));
      if (operand instanceof Variable variable && !names.isParameter(variable)) {
        Variable column = variable;
        if (columns.contains(variable) || arguments.contains(variable)) {
          column = names.fresh("repeat");
          repeats.add(new Expression.SameTerm(variable, column));
        }
        columns.add(column);
        fields.add(Field.values()[place]);
      } else {
        arguments.add(operand);
        fixed.add(Field.values()[place]);
      }
    }
    if (scope instanceof Scope.Each each) {
      columns.add(each.graph());
      fields.add(Field.GRAPH);
    }
    return Plans.filtered(
        new Plan.Unnest(
            columns, new TextQuery(scope, request.size(), fixed, fields), arguments, Plan.UNIT),
        repeats);
  }

  /// The lists that some triples spell out.
  private static final class Lists {
    private final Map<Node, Triple> firsts = new HashMap<>();
    private final Map<Node, Triple> rests = new HashMap<>();

    /// The triples of the lists that were asked for.
    final Set<Triple> used = new HashSet<>();

    Lists(List<Triple> triples) {
      for (Triple triple : triples) {
        if (Var.isBlankNodeVar(triple.getSubject())) {
          if (triple.getPredicate().equals(RDF.Nodes.first)) {
            firsts.put(triple.getSubject(), triple);
          } else if (triple.getPredicate().equals(RDF.Nodes.rest)) {
            rests.put(triple.getSubject(), triple);
          }
        }
      }
    }

    /// A list's members, or the node alone if it starts no list.
    List<Node> members(Node head) {
      if (!firsts.containsKey(head) && !head.equals(RDF.Nodes.nil)) {
        return List.of(head);
      }
      List<Node> members = new ArrayList<>();
      for (Node cell = head; !cell.equals(RDF.Nodes.nil); ) {
        Triple first = firsts.get(cell);
        Triple rest = rests.get(cell);
        if (first == null || rest == null || members.size() == firsts.size()) {
          throw new KindredException("A list of text:query does not end");
        }
        if (firsts.containsKey(first.getObject())) {
          throw new KindredException("A list of text:query cannot hold another list");
        }
        members.add(first.getObject());
        used.add(first);
        used.add(rest);
        cell = rest.getObject();
      }
      return members;
    }
  }
}
