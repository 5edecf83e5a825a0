package dev.kindred.sparql.translate;

import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Rows;
import dev.kindred.functions.xpath.Sources;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.QuadSink;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Var;
import org.jspecify.annotations.Nullable;

/// The quads that CONSTRUCT, INSERT or DELETE makes from each row.
public final class Template {
  private final List<Quad> quads;
  private final List<Variable> parameters;
  private final List<Variable> variables = new ArrayList<>();
  private boolean makesBlankNodes;

  public Template(List<Quad> quads) {
    this(quads, List.of());
  }

  /// A template in which some [Parameters] stand for the run's arguments.
  public Template(List<Quad> quads, List<Variable> parameters) {
    this.parameters = parameters;
    this.quads = quads;
    for (Quad quad : quads) {
      Stream.of(quad.getGraph(), quad.getSubject(), quad.getPredicate(), quad.getObject())
          .forEach(this::note);
    }
  }

  private void note(Node node) {
    makesBlankNodes |= isBlank(node);
    if (node.isTripleTerm()) {
      Triple triple = node.getTriple();
      Stream.of(triple.getSubject(), triple.getPredicate(), triple.getObject()).forEach(this::note);
    } else if (node.isVariable()
        && !isBlank(node)
        && argumentOf(node) < 0
        && !variables.contains(new Variable(node.getName()))) {
      variables.add(new Variable(node.getName()));
    }
  }

  /// The number of the argument that a node stands for, or -1.
  private int argumentOf(Node node) {
    return node.isVariable() ? parameters.indexOf(Parameters.variable(node.getName())) : -1;
  }

  /// The columns that the rows must have.
  public List<Variable> variables() {
    return variables;
  }

  public boolean makesBlankNodes() {
    return makesBlankNodes;
  }

  /// Whether a plan's rows surely give distinct triples, as when the template copies its only edge.
  public boolean repeatsNothingOf(Plan plan) {
    Plan rows = plan instanceof Plan.Slice slice ? slice.input() : plan;
    return quads.size() == 1
        && (rows instanceof Plan.Distinct(Plan.Project project)
            ? variables.containsAll(project.variables())
            : rows instanceof Plan.Pattern
                && variables.containsAll(
                    Variables.difference(Variables.possible(rows), parameters)));
  }

  /// Makes the quads of each row. It leaves out those with an unbound or an ill-placed term.
  public Consumer<Rows> filler(List<Variable> columns, QueryControl control, QuadSink sink) {
    return new Filler(columns, control, sink);
  }

  private static boolean isBlank(Node node) {
    return node.isBlank() || Var.isBlankNodeVar(node);
  }

  private final class Filler implements Consumer<Rows> {
    private final List<Variable> columns;
    private final QueryControl control;
    private final QuadSink sink;
    private final String blankPrefix = makesBlankNodes ? Sources.freshLabel() + "-" : "";
    private final Map<Node, Integer> blankNumbers = new HashMap<>();
    private final List<Position[]> positions = new ArrayList<>();
    private long solutions;

    /// The term at one place of a quad, or null if the row leaves it without one.
    private interface Position {
      @Nullable TermBuffer fill(Rows rows, int row);
    }

    Filler(List<Variable> columns, QueryControl control, QuadSink sink) {
      this.columns = columns;
      this.control = control;
      this.sink = sink;
      for (Quad quad : quads) {
        Stream<Node> nodes =
            Stream.of(quad.getSubject(), quad.getPredicate(), quad.getObject(), quad.getGraph());
        positions.add(
            nodes
                .limit(quad.isDefaultGraph() ? 3 : 4)
                .map(this::position)
                .toArray(Position[]::new));
      }
    }

    private Position position(Node node) {
      if (argumentOf(node) >= 0) {
        TermBuffer argument = new TermBuffer().set(control.arguments().get(argumentOf(node)));
        return (_, _) -> argument;
      }
      if (node.isVariable() && !isBlank(node)) {
        int column = columns.indexOf(new Variable(node.getName()));
        return (rows, row) ->
            rows.column(column)[row] == Dictionary.NONE
                ? null
                : rows.decode(column, rows.column(column)[row]);
      }
      TermBuffer buffer = new TermBuffer();
      if (isBlank(node)) {
        int number = blankNumbers.computeIfAbsent(node, _ -> blankNumbers.size());
        return (_, _) -> buffer.set(new Term.BlankNode(blankPrefix + solutions + "-" + number));
      }
      if (!node.isTripleTerm()) {
        buffer.set(JenaTerms.toTerm(node));
        return (_, _) -> buffer;
      }
      Triple triple = node.getTriple();
      Position[] parts = {
        position(triple.getSubject()), position(triple.getPredicate()), position(triple.getObject())
      };
      return (rows, row) -> {
        TermBuffer subject = parts[0].fill(rows, row);
        TermBuffer predicate = parts[1].fill(rows, row);
        TermBuffer object = parts[2].fill(rows, row);
        return subject == null
                || predicate == null
                || object == null
                || !isWellFormed(subject, predicate)
            ? null
            : buffer.set(
                new Term.TripleTerm(subject.toTerm(), predicate.toTerm(), object.toTerm()));
      };
    }

    @Override
    public void accept(Rows rows) {
      for (int row = 0; row < rows.size(); row++) {
        for (long repeat = makesBlankNodes ? rows.repeats(row) : 1; repeat > 0; repeat--) {
          if (++solutions % 256 == 0) {
            control.checkCancelled();
          }
          for (Position[] quad : positions) {
            emit(quad, rows, row);
          }
        }
      }
    }

    private void emit(Position[] quad, Rows rows, int row) {
      TermBuffer subject = quad[0].fill(rows, row);
      TermBuffer predicate = quad[1].fill(rows, row);
      TermBuffer object = quad[2].fill(rows, row);
      TermBuffer graph = quad.length == 3 ? null : quad[3].fill(rows, row);
      if (subject != null
          && predicate != null
          && object != null
          && isWellFormed(subject, predicate)
          && (quad.length == 3 || (graph != null && graph.tag() <= TermBuffer.IRI))) {
        sink.add(subject, predicate, object, graph);
      }
    }

    private static boolean isWellFormed(TermBuffer subject, TermBuffer predicate) {
      return subject.tag() <= TermBuffer.IRI && predicate.tag() == TermBuffer.IRI;
    }
  }
}
