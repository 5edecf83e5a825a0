package dev.kindred.sparql.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.formats.output.ByteOutput;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import java.io.OutputStream;
import java.util.HexFormat;
import java.util.List;

/// How each kind of format writes one term.
enum TermSyntax {
  JSON,
  XML,
  /// As in N-Triples, which Turtle and TSV can read too.
  N_TRIPLES,
  CSV;

  private static final byte[] JSON_IRI = "{\"type\":\"uri\",\"value\":\"".getBytes(UTF_8);
  private static final byte[] JSON_BLANK = "{\"type\":\"bnode\",\"value\":\"".getBytes(UTF_8);
  private static final byte[] JSON_LITERAL = "{\"type\":\"literal\",\"value\":\"".getBytes(UTF_8);
  private static final byte[] JSON_LANGUAGE = "\",\"xml:lang\":\"".getBytes(UTF_8);
  private static final byte[] JSON_DATATYPE = "\",\"datatype\":\"".getBytes(UTF_8);
  private static final byte[] JSON_END = "\"}".getBytes(UTF_8);
  private static final byte[] XSD = Vocabulary.XSD.getBytes(UTF_8);
  private static final List<String> PARTS = List.of("subject", "predicate", "object");

  void write(TermBuffer term, ByteOutput output) {
    if (term.tag() == TermBuffer.TRIPLE && this != CSV) {
      writeTriple((Term.TripleTerm) term.toTerm(), output);
      return;
    }
    switch (this) {
      case JSON -> json(term, output);
      case XML -> xml(term, output);
      case N_TRIPLES -> ntriples(term, output);
      case CSV -> csv(term, output);
    }
  }

  private void writeTriple(Term.TripleTerm triple, ByteOutput output) {
    List<Term> parts = List.of(triple.subject(), triple.predicate(), triple.object());
    output.write(
        this == JSON ? "{\"type\":\"triple\",\"value\":{" : this == XML ? "<triple>" : "<<( ");
    for (int index = 0; index < parts.size(); index++) {
      String name = PARTS.get(index);
      output.write(
          this == JSON
              ? (index == 0 ? "\"" : ",\"") + name + "\":"
              : this == XML ? "<" + name + ">" : "");
      write(new TermBuffer().set(parts.get(index)), output);
      output.write(this == JSON ? "" : this == XML ? "</" + name + ">" : " ");
    }
    output.write(this == JSON ? "}}" : this == XML ? "</triple>" : ")>>");
  }

  private static void json(TermBuffer term, ByteOutput output) {
    byte tag = term.tag();
    output.write(
        tag == TermBuffer.IRI
            ? JSON_IRI
            : tag == TermBuffer.BLANK_NODE ? JSON_BLANK : JSON_LITERAL);
    text(term, Escaping.QUOTED, output);
    if (tag == TermBuffer.TAGGED) {
      output.write(JSON_LANGUAGE);
      language(term, Escaping.QUOTED, "\",\"its:dir\":\"", output);
    } else if (tag > TermBuffer.TAGGED) {
      output.write(JSON_DATATYPE);
      datatype(term, Escaping.QUOTED, output);
    }
    output.write(JSON_END);
  }

  private static void xml(TermBuffer term, ByteOutput output) {
    byte tag = term.tag();
    output.write(
        tag == TermBuffer.IRI ? "<uri" : tag == TermBuffer.BLANK_NODE ? "<bnode" : "<literal");
    xmlAttributes(term, "datatype", output);
    output.write('>');
    text(term, Escaping.XML, output);
    output.write(
        tag == TermBuffer.IRI
            ? "</uri>"
            : tag == TermBuffer.BLANK_NODE ? "</bnode>" : "</literal>");
  }

  /// Writes a literal's language or datatype as attributes.
  static void xmlAttributes(TermBuffer term, String datatypeAttribute, ByteOutput output) {
    if (term.tag() == TermBuffer.TAGGED) {
      output.write(" xml:lang=\"");
      language(
          term,
          Escaping.XML,
          "\" xmlns:its=\"http://www.w3.org/2005/11/its\" its:version=\"2.0\" its:dir=\"",
          output);
      output.write('"');
    } else if (term.tag() > TermBuffer.TAGGED) {
      output.write(" " + datatypeAttribute + "=\"");
      datatype(term, Escaping.XML, output);
      output.write('"');
    }
  }

  private static void ntriples(TermBuffer term, ByteOutput output) {
    byte tag = term.tag();
    if (tag == TermBuffer.BLANK_NODE) {
      output.write("_:");
      label(term, output);
      return;
    }
    output.write(tag == TermBuffer.IRI ? '<' : '"');
    text(term, tag == TermBuffer.IRI ? Escaping.IRI : Escaping.QUOTED, output);
    output.write(tag == TermBuffer.IRI ? '>' : '"');
    if (tag == TermBuffer.TAGGED) {
      output.write('@');
      // Only a tag from release 1 can need escapes, and `load --unchecked` reads them.
      Escaping.IRI.write(term.bytes(), 1, term.textStart() - 1, output);
    } else if (tag > TermBuffer.TAGGED) {
      output.write("^^<");
      datatype(term, Escaping.IRI, output);
      output.write('>');
    }
  }

  private static void csv(TermBuffer term, ByteOutput output) {
    boolean triple = term.tag() == TermBuffer.TRIPLE;
    byte[] bytes = triple ? N_TRIPLES.toText(term).getBytes(UTF_8) : term.bytes();
    int start = triple ? 0 : term.textStart();
    int end = triple ? bytes.length : term.length();
    boolean quoted = start == end;
    for (int position = start; position < end && !quoted; position++) {
      quoted =
          bytes[position] == '"'
              || bytes[position] == ','
              || bytes[position] == '\n'
              || bytes[position] == '\r';
    }
    if (quoted) {
      output.write('"' + new String(bytes, start, end - start, UTF_8).replace("\"", "\"\"") + '"');
      return;
    }
    if (term.tag() == TermBuffer.BLANK_NODE) {
      output.write("_:");
    }
    output.write(bytes, start, end);
  }

  String toText(TermBuffer term) {
    ByteOutput output = new ByteOutput(OutputStream.nullOutputStream());
    write(term, output);
    return new String(output.copy(0), UTF_8);
  }

  static void text(TermBuffer term, Escaping escaping, ByteOutput output) {
    escaping.write(term.bytes(), term.textStart(), term.length(), output);
  }

  /// Writes a blank node's label so that every RDF syntax can hold it. One that they cannot is
  /// written in hex after `x.0`, and no label that is written as it stands has a dot.
  static void label(TermBuffer term, ByteOutput output) {
    byte[] bytes = term.bytes();
    boolean plain = term.length() > 1 && bytes[1] != '-';
    for (int position = 1; position < term.length() && plain; position++) {
      byte each = bytes[position];
      plain = (each > 0 && Character.isLetterOrDigit(each)) || each == '_' || each == '-';
    }
    if (plain) {
      output.write(bytes, 1, term.length());
    } else {
      output.write("x.0" + HexFormat.of().formatHex(bytes, 1, term.length()));
    }
  }

  static void language(
      TermBuffer term, Escaping escaping, String beforeDirection, ByteOutput output) {
    byte[] bytes = term.bytes();
    int end = term.textStart() - 1;
    boolean directed = end > 5 && bytes[end - 4] == '-' && bytes[end - 5] == '-';
    escaping.write(bytes, 1, directed ? end - 5 : end, output);
    if (directed) {
      output.write(beforeDirection);
      output.write(bytes, end - 3, end);
    }
  }

  static void datatype(TermBuffer term, Escaping escaping, ByteOutput output) {
    if (term.tag() == TermBuffer.XSD_TYPED) {
      output.write(XSD);
    }
    escaping.write(term.bytes(), 1, term.textStart() - 1, output);
  }
}
