package dev.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.formats.output.ByteOutput;
import dev.kindred.server.http.Exchange;
import dev.kindred.sparql.Inference;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.results.GraphWriter;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/// Says what the endpoint supports, in the vocabulary of SPARQL's service descriptions.
final class ServiceDescription {
  private static final String SD = "http://www.w3.org/ns/sparql-service-description#";
  private static final String REGIMES = "http://www.w3.org/ns/entailment/";
  private static final List<String> FORMATS =
      List.of(
          "SPARQL_Results_JSON",
          "SPARQL_Results_XML",
          "SPARQL_Results_CSV",
          "SPARQL_Results_TSV",
          "Turtle",
          "N-Triples",
          "N-Quads",
          "TriG",
          "RDF_XML",
          "JSON-LD");

  private ServiceDescription() {}

  static void send(Exchange exchange, boolean updates, SparqlOptions options) {
    ResultFormat format = Negotiation.choose(exchange, true);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ByteOutput output = new ByteOutput(bytes);
    GraphWriter writer = format.graphWriter(Map.of("sd", SD), output);
    TermBuffer service = new TermBuffer().set(new Term.BlankNode("service"));
    BiConsumer<String, String> add =
        (predicate, object) ->
            writer.add(
                service,
                new TermBuffer().set(new Term.Iri(predicate)),
                new TermBuffer().set(new Term.Iri(object)),
                null);
    add.accept(Vocabulary.RDF_TYPE, SD + "Service");
    add.accept(SD + "endpoint", exchange.root() + exchange.path());
    (updates ? List.of("SPARQL11Query", "SPARQL11Update") : List.of("SPARQL11Query"))
        .forEach(language -> add.accept(SD + "supportedLanguage", SD + language));
    FORMATS.forEach(
        name -> add.accept(SD + "resultFormat", "http://www.w3.org/ns/formats/" + name));
    add.accept(
        SD + "defaultEntailmentRegime",
        switch (options.inference()) {
          case NONE -> REGIMES + "Simple";
          case RDFS -> REGIMES + "RDFS";
          case OWL -> REGIMES + "OWL-RDF-Based";
        });
    if (options.inference() == Inference.OWL) {
      add.accept(SD + "defaultSupportedEntailmentProfile", "http://www.w3.org/ns/owl-profile/RL");
    }
    if (options.unionDefaultGraph()) {
      add.accept(SD + "feature", SD + "UnionDefaultGraph");
    }
    writer.finish();
    output.flush();
    exchange.reply(
        HttpResponseStatus.OK, Negotiation.contentType(exchange, format), bytes.toString(UTF_8));
  }
}
