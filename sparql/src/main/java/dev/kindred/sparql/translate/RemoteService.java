package dev.kindred.sparql.translate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.RowSource;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.formats.remote.Fetcher;
import dev.kindred.functions.xpath.Sources;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.KindredException;
import dev.kindred.store.term.Term;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.ResultSetMgr;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sparql.algebra.OpAsQuery;
import org.apache.jena.sparql.algebra.OpVars;
import org.apache.jena.sparql.algebra.op.OpService;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.RowSet;
import org.jspecify.annotations.Nullable;

/// A SERVICE pattern, which is sent whole to its endpoint.
record RemoteService(String url, String query, List<Var> variables, boolean silent, Fetcher fetcher)
    implements RowSource {
  private static final String ACCEPT =
      "application/sparql-results+json, application/sparql-results+xml;q=0.9";

  static Plan plan(OpService service, Function<Var, Variable> names, Fetcher fetcher) {
    if (!service.getService().isURI()) {
      throw new KindredException("SERVICE with a variable for its endpoint is not supported");
    }
    String url = service.getService().getURI();
    // Even SILENT does not hide a refusal, which says that this server is not set up for the query.
    URI _ = fetcher.check(url);
    List<Var> variables =
        OpVars.visibleVars(service.getSubOp()).stream()
            .filter(variable -> variable.isNamedVar())
            .toList();
    String query = OpAsQuery.asQuery(service.getSubOp()).serialize();
    return new Plan.External(
        variables.stream().map(names).toList(),
        new RemoteService(url, query, variables, service.getSilent(), fetcher));
  }

  @Override
  public void read(Evaluation evaluation, Consumer<@Nullable Term[]> rows) {
    List<@Nullable Term[]> all;
    try {
      all =
          fetcher.fetch(
              url,
              ACCEPT,
              "query=" + URLEncoder.encode(query, UTF_8),
              evaluation::checkCancelled,
              (body, type, _) -> parse(body, type, evaluation));
    } catch (KindredException e) {
      if (!silent || e instanceof QueryStoppedException) {
        throw e;
      }
      all = Collections.<@Nullable Term[]>singletonList(new Term[variables.size()]);
    }
    all.forEach(rows);
  }

  private List<@Nullable Term[]> parse(InputStream body, String mediaType, Evaluation evaluation)
      throws IOException {
    List<@Nullable Term[]> all = new ArrayList<>();
    Map<Node, Term> blankNodes = new HashMap<>();
    try {
      RowSet rows =
          RowSet.adapt(
              ResultSetMgr.read(
                  body, mediaType.endsWith("xml") ? ResultSetLang.RS_XML : ResultSetLang.RS_JSON));
      while (rows.hasNext()) {
        Binding binding = rows.next();
        @Nullable Term[] row = new Term[variables.size()];
        for (int column = 0; column < row.length; column++) {
          Node node = binding.get(variables.get(column));
          if (node != null) {
            row[column] =
                node.isBlank()
                    ? blankNodes.computeIfAbsent(
                        node, _ -> new Term.BlankNode(Sources.freshLabel()))
                    : JenaTerms.toTerm(node);
            evaluation.charge(100 + 2L * node.toString().length());
          }
        }
        evaluation.charge(32);
        all.add(row);
      }
    } catch (QueryStoppedException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new IOException("its reply is not SPARQL results: " + e.getMessage(), e);
    }
    return all;
  }

  @Override
  public String describe() {
    return "<" + url + ">";
  }
}
