package dev.kindred.sparql.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/// Writes N-Triples, N-Quads, Turtle and TriG. The last two use prefixes, and say a subject once
/// for each run of its triples.
final class TurtleFamily implements GraphWriter {
  private final ByteOutput output;
  private final boolean graphs;
  private final boolean terse;
  private final Map<String, String> prefixes = new HashMap<>();
  private final TermBuffer lastSubject = new TermBuffer();
  private final TermBuffer lastGraph = new TermBuffer();

  TurtleFamily(ByteOutput output, boolean graphs, boolean terse, Map<String, String> declared) {
    this.output = output;
    this.graphs = graphs;
    this.terse = terse;
    for (Map.Entry<String, String> prefix :
        new TreeMap<>(terse ? declared : Map.<String, String>of()).entrySet()) {
      prefixes.putIfAbsent(prefix.getValue(), prefix.getKey());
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
    if (!prefixes.isEmpty() && term.tag() == TermBuffer.IRI) {
      byte[] bytes = term.bytes();
      int local = term.length();
      while (local > 1
          && bytes[local - 1] > 0
          && (Character.isLetterOrDigit(bytes[local - 1]) || bytes[local - 1] == '_')) {
        local--;
      }
      String prefix = prefixes.get(new String(bytes, 1, local - 1, UTF_8));
      if (prefix != null) {
        output.write(prefix + ":");
        output.write(bytes, local, term.length());
        return;
      }
    }
    TermSyntax.N_TRIPLES.write(term, output);
  }

  @Override
  public void finish() {
    output.write((lastSubject.length() > 0 ? " .\n" : "") + (lastGraph.length() > 0 ? "}\n" : ""));
    lastSubject.resize(0);
    lastGraph.resize(0);
  }
}
