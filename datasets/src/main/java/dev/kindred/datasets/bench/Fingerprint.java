package dev.kindred.datasets.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.riot.rowset.RowSetReaderRegistry;
import org.apache.jena.sparql.exec.QueryExecResult;
import org.apache.jena.sparql.expr.NodeValue;

/// What two answers must share to be the same: their rows in any order, with numbers taken by value
/// and blank nodes as alike.
record Fingerprint(long rows, long digest) {
  private static final Fingerprint EMPTY = new Fingerprint(0, 0);

  /// Reads SPARQL JSON, or else N-Triples.
  static Fingerprint of(byte[] reply) throws IOException {
    try {
      if (!new String(reply, 0, Math.min(reply.length, 64), UTF_8).stripLeading().startsWith("{")) {
        return RDFParser.source(new ByteArrayInputStream(reply))
            .lang(Lang.NTRIPLES)
            .toGraph()
            .stream()
            .map(
                triple ->
                    row(
                        Stream.of(triple.getSubject(), triple.getPredicate(), triple.getObject())
                            .map(Fingerprint::canonical)))
            .reduce(EMPTY, Fingerprint::plus);
      }
      QueryExecResult result =
          RowSetReaderRegistry.createReader(ResultSetLang.RS_JSON)
              .readAny(new ByteArrayInputStream(reply), null);
      if (result.isBoolean()) {
        return row(Stream.of(result.booleanResult().toString()));
      }
      return result.rowSet().stream()
          .map(
              binding ->
                  row(
                      binding.varsMentioned().stream()
                          .map(variable -> variable + "=" + canonical(binding.get(variable)))
                          .sorted()))
          .reduce(EMPTY, Fingerprint::plus);
    } catch (RuntimeException e) {
      throw new IOException("the reply is neither SPARQL JSON nor N-Triples", e);
    }
  }

  private static Fingerprint row(Stream<String> cells) {
    return new Fingerprint(
        1,
        UUID.nameUUIDFromBytes(cells.collect(Collectors.joining("\t")).getBytes(UTF_8))
            .getLeastSignificantBits());
  }

  private Fingerprint plus(Fingerprint other) {
    return new Fingerprint(rows + other.rows, digest + other.digest);
  }

  private static String canonical(Node term) {
    if (term.isLiteral() && NodeValue.makeNode(term).isNumber()) {
      NodeValue number = NodeValue.makeNode(term);
      return String.format(
          Locale.ROOT, number.getDouble() % 1 == 0 ? "%.0f" : "%.11g", number.getDouble());
    }
    return term.isBlank() ? "_" : term.toString();
  }
}
