package dev.kindred.sparql.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.jena.query.ARQ;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.engine.main.StageGenerator;
import org.apache.jena.sparql.engine.main.solver.PatternMatchData;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;

/// Jena's own evaluator, in memory and with its optimizer off.
public final class Oracle {
  public static final String PREFIXES =
      "PREFIX : <urn:x:> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> ";

  /// Jena reorders triple patterns even with its optimizer off, and fails on a literal predicate.
  public static final StageGenerator AS_WRITTEN =
      (pattern, input, context) ->
          PatternMatchData.execute(context.getActiveGraph(), pattern, input, null, context);

  private Oracle() {}

  public static DatasetGraph parse(String trig) {
    DatasetGraph data = DatasetGraphFactory.create();
    RDFParser.fromString(PREFIXES + trig, Lang.TRIG).checking(false).parse(data);
    return data;
  }

  public static List<String> rows(DatasetGraph data, String query, boolean ordered) {
    try (QueryExec execution =
        QueryExec.dataset(data)
            .query(PREFIXES + query)
            .set(ARQ.optimization, false)
            .set(ARQ.stageGenerator, AS_WRITTEN)
            .set(ARQ.enablePropertyFunctions, false)
            .build()) {
      return rows(execution.select(), ordered);
    }
  }

  /// Each row as its exact terms, with `-` for unbound and IRIs and datatypes shortened.
  public static List<String> rows(RowSet rows, boolean ordered) {
    List<String> lines = new ArrayList<>();
    rows.forEachRemaining(
        row ->
            lines.add(
                rows.getResultVars().stream()
                    .map(
                        variable ->
                            row.contains(variable) ? NodeFmtLib.strNT(row.get(variable)) : "-")
                    .collect(Collectors.joining(" "))
                    .replaceAll("<urn:x(:[^>]*)>", "$1")
                    .replaceAll("<http://www.w3.org/2001/XMLSchema#(\\w+)>", "xsd:$1")
                    .replaceAll("\"([-+]?\\d+)\"\\^\\^xsd:integer", "$1")));
    return ordered ? lines : lines.stream().sorted().toList();
  }
}
