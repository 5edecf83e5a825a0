package dev.kindred.sparql.results;

import dev.kindred.formats.output.ByteOutput;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Writes N-Triples, N-Quads, Turtle and TriG. The last two use prefixes, and say a subject once
/// for each run of its triples.
final class TurtleFamily implements GraphWriter {
  private final ByteOutput output;
  private final boolean graphs;
  private final boolean terse;
  private final Abbreviations prefixes;
  private final TermBuffer lastSubject = new TermBuffer();
  private final TermBuffer lastGraph = new TermBuffer();

  TurtleFamily(ByteOutput output, boolean graphs, boolean terse, Map<String, String> declared) {
    this.output = output;
    this.graphs = graphs;
    this.terse = terse;
    this.prefixes = new Abbreviations(terse ? declared : Map.of(), (_, _) -> true);
    for (Map.Entry<String, String> prefix : prefixes.declared().entrySet()) {

      output.write(
          "@prefix "
              + prefix.getKey()
              + ": "
              + ResultFormat.toNTriples(new Term.Iri(prefix.getValue()))
              + " .\n");
    }
  }

  @Override
  public void add(
      TermBuffer subject, TermBuffer predicate, TermBuffer object, @Nullable TermBuffer name) {
    TermBuffer graph = graphs ? name : null;
    if (terse) {
      begin(subject, graph);
    } else {
      write(subject);
    }
    output.write(' ');
    write(predicate);
    output.write(' ');
    write(object);
    if (!terse) {
      if (graph != null) {
        output.write(' ');
        write(graph);
      }
      output.write(' ');
      output.write('.');
      output.write('\n');
    }
    output.endRow();
  }

  private void begin(TermBuffer subject, @Nullable TermBuffer graph) {
    if (graph == null ? lastGraph.length() > 0 : !graph.isSameAs(lastGraph)) {
      finish();
      if (graph != null) {
        write(graph);
        output.write(" {\n");
        lastGraph.set(graph);
      }
    }
    if (subject.isSameAs(lastSubject)) {
      output.write(" ;\n ");
      return;
    }
    output.write(lastSubject.length() > 0 ? " .\n" : "");
    write(subject);
    lastSubject.set(subject);
  }

  private void write(TermBuffer term) {
    if (prefixes.isEmpty() || (term.tag() != TermBuffer.IRI && term.tag() <= TermBuffer.TAGGED)) {
      TermSyntax.N_TRIPLES.write(term, output);
      return;
    }
    Term whole = term.toTerm();
    if (whole instanceof Term.TripleTerm(Term subject, Term predicate, Term object)) {
      output.write("<<( ");
      for (Term part : List.of(subject, predicate, object)) {
        write(new TermBuffer().set(part));
        output.write(' ');
      }
      output.write(")>>");
      return;
    }
    String name =
        prefixes.shorten(
            whole instanceof Term.Literal literal
                ? literal.datatype()
                : ((Term.Iri) whole).value());
    if (name == null) {
      TermSyntax.N_TRIPLES.write(term, output);
      return;
    }
    if (whole instanceof Term.Literal) {
      output.write('"');
      TermSyntax.text(term, Escaping.QUOTED, output);
      output.write("\"^^");
    }
    output.write(name);
  }

  @Override
  public void finish() {
    output.write((lastSubject.length() > 0 ? " .\n" : "") + (lastGraph.length() > 0 ? "}\n" : ""));
    lastSubject.resize(0);
    lastGraph.resize(0);
  }
}
