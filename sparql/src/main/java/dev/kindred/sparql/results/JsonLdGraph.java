package dev.kindred.sparql.results;

import dev.kindred.store.KindredException;
import dev.kindred.store.term.TermBuffer;
import org.jspecify.annotations.Nullable;

/// Writes expanded JSON-LD, with one node object for each triple.
final class JsonLdGraph implements GraphWriter {
  private final ByteOutput output;
  private boolean started;

  JsonLdGraph(ByteOutput output) {
    this.output = output;
    output.write('[');
  }

  @Override
  public void add(
      TermBuffer subject, TermBuffer predicate, TermBuffer object, @Nullable TermBuffer graph) {
    if (object.tag() == TermBuffer.TRIPLE) {
      throw new KindredException("JSON-LD cannot write triple terms. Ask for another format");
    }
    output.write(started ? ",\n" : "\n");
    started = true;
    if (graph != null) {
      open(graph);
      output.write(",\"@graph\":[");
    }
    open(subject);
    output.write(",\"");
    TermSyntax.text(predicate, Escaping.QUOTED, output);
    output.write("\":[");
    if (object.tag() <= TermBuffer.IRI) {
      open(object);
    } else {
      openValue(object);
    }
    output.write(graph == null ? "}]}" : "}]}]}");
    output.endRow();
  }

  private void open(TermBuffer resource) {
    output.write(resource.tag() == TermBuffer.IRI ? "{\"@id\":\"" : "{\"@id\":\"_:");
    TermSyntax.text(resource, Escaping.QUOTED, output);
    output.write('"');
  }

  private void openValue(TermBuffer literal) {
    output.write("{\"@value\":\"");
    TermSyntax.text(literal, Escaping.QUOTED, output);
    if (literal.tag() == TermBuffer.TAGGED) {
      output.write("\",\"@language\":\"");
      TermSyntax.language(literal, "\",\"@direction\":\"", output);
    } else if (literal.tag() > TermBuffer.TAGGED) {
      output.write("\",\"@type\":\"");
      TermSyntax.datatype(literal, Escaping.QUOTED, output);
    }
    output.write('"');
  }

  @Override
  public void finish() {
    output.write("\n]\n");
  }
}
