package dev.kindred.sparql.results;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.explain.TermNames;
import dev.kindred.formats.output.ByteOutput;
import dev.kindred.formats.output.TextTable;
import dev.kindred.sparql.SparqlQuery;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/// The formats that results can be written in. Of those that fit a query, the first is the default.
public enum ResultFormat {
  JSON("json", "application/sparql-results+json"),
  XML("xml", "application/sparql-results+xml"),
  CSV("csv", "text/csv"),
  TSV("tsv", "text/tab-separated-values"),
  TABLE("table", "text/plain"),
  TURTLE("ttl", "text/turtle"),
  NTRIPLES("nt", "application/n-triples"),
  NQUADS("nq", "application/n-quads"),
  TRIG("trig", "application/trig"),
  RDFXML("rdf", "application/rdf+xml"),
  JSONLD("jsonld", "application/ld+json");

  static final String XML_START =
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n";

  private final String shortName;
  private final String mediaType;

  ResultFormat(String shortName, String mediaType) {
    this.shortName = shortName;
    this.mediaType = mediaType;
  }

  public String shortName() {
    return shortName;
  }

  public String mediaType() {
    return mediaType;
  }

  /// The format of a short name, a full name or a media type, in any letter case.
  public static Optional<ResultFormat> find(String name) {
    String plain = name.replace("-", "").replace("/", "");
    return Stream.of(values())
        .filter(
            format ->
                format.shortName.equalsIgnoreCase(name)
                    || format.name().equalsIgnoreCase(plain)
                    || format.mediaType.equalsIgnoreCase(name))
        .findFirst();
  }

  /// A term as N-Triples and SPARQL write it.
  public static String toNTriples(Term term) {
    return TermSyntax.N_TRIPLES.toText(new TermBuffer().set(term));
  }

  public boolean writesGraphs() {
    return compareTo(TURTLE) >= 0;
  }

  /// Whether the format can tell a quad's graph.
  public boolean writesQuads() {
    return this == NQUADS || this == TRIG || this == JSONLD;
  }

  public boolean fits(SparqlQuery.Form form) {
    return writesGraphs() == form.givesGraph();
  }

  public RowWriter rowWriter(
      List<String> columns, Map<String, String> prefixes, ByteOutput output, QueryControl control) {
    Function<StreamingRows.Layout, RowWriter> streaming =
        layout -> new StreamingRows(layout, output, control);
    return switch (this) {
      case JSON -> streaming.apply(StreamingRows.json(columns));
      case XML -> streaming.apply(StreamingRows.xml(columns));
      case CSV -> streaming.apply(StreamingRows.separated(TermSyntax.CSV, columns, ",", "\r\n"));
      case TSV ->
          streaming.apply(
              StreamingRows.separated(
                  TermSyntax.N_TRIPLES,
                  columns.stream().map(name -> "?" + name).toList(),
                  "\t",
                  "\n"));
      case TABLE ->
          new TableRows(
              new TextTable(columns, output), columns.size(), new TermNames(prefixes), control);
      case TURTLE, NTRIPLES, NQUADS, TRIG, RDFXML, JSONLD ->
          throw new IllegalStateException(this + " has no rows");
    };
  }

  public void writeBoolean(boolean answer, ByteOutput output) {
    output.write(
        switch (this) {
          case JSON -> "{\"head\":{},\"boolean\":" + answer + "}\n";
          case XML -> XML_START + "<head/>\n<boolean>" + answer + "</boolean>\n</sparql>\n";
          case CSV -> answer + "\r\n";
          case TSV, TABLE -> answer + "\n";
          case TURTLE, NTRIPLES, NQUADS, TRIG, RDFXML, JSONLD ->
              throw new IllegalStateException(this + " has no booleans");
        });
  }

  /// As [#graphWriter], but JSON-LD has the prefixes too, as its context.
  public GraphWriter dumpWriter(Map<String, String> prefixes, ByteOutput output) {
    return this == JSONLD ? new JsonLdGraph(output, prefixes) : graphWriter(prefixes, output);
  }

  /// A writer that uses the prefixes which its syntax can hold. JSON-LD is always expanded, since
  /// clients may read it as plain JSON.
  public GraphWriter graphWriter(Map<String, String> prefixes, ByteOutput output) {
    return switch (this) {
      case TURTLE, NTRIPLES, NQUADS, TRIG ->
          new TurtleFamily(output, writesQuads(), this == TURTLE || this == TRIG, prefixes);
      case RDFXML -> new RdfXmlGraph(output, prefixes);
      case JSONLD -> new JsonLdGraph(output, Map.of());
      case JSON, XML, CSV, TSV, TABLE -> throw new IllegalStateException(this + " has no graphs");
    };
  }
}
