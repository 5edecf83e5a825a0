package dev.kindred.server;

import dev.kindred.engine.GraphEditor;
import dev.kindred.engine.QueryControl;
import dev.kindred.formats.output.ByteOutput;
import dev.kindred.rpc.WriterAddress;
import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.server.forward.HttpRelay;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.server.http.Route;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.input.DeclaredPrefixes;
import dev.kindred.sparql.input.Iris;
import dev.kindred.sparql.results.GraphWriter;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.store.HeldQuads;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Transaction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.QuadScan;
import dev.kindred.store.term.Term;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/// The Graph Store Protocol. A request names a graph by `?graph=IRI`, by `?default`, or by a path
/// below the route's own. One that names none reads or adds to the whole dataset.
record GraphStoreRoute(Sparql sparql, Workers workers, Gate gate) implements Route {
  /// The graph of a request. Its name is null for the default graph, or for the whole dataset.
  private record Target(@Nullable Term name, boolean isDataset) {}

  @Override
  public List<HttpMethod> methods() {
    return List.of(
        HttpMethod.GET, HttpMethod.HEAD, HttpMethod.PUT, HttpMethod.POST, HttpMethod.DELETE);
  }

  @Override
  public boolean takesUploads() {
    return true;
  }

  @Override
  public void admit(Exchange exchange) {
    if (isRead(exchange)) {
      return;
    }
    try {
      gate.checkWrite(exchange);
      if (gate.forwarder() != null) {
        // An upload is not kept for a writer that is down.
        WriterAddress _ = gate.forwarder().writer();
      }
    } catch (UnavailableException e) {
      exchange.setHeader(HttpHeaderNames.RETRY_AFTER, 1);
      throw new HttpException(
          HttpResponseStatus.SERVICE_UNAVAILABLE, String.valueOf(e.getMessage()));
    }
  }

  @Override
  public void handle(Exchange exchange) {
    Protocol.refuseInference(exchange, "the Graph Store Protocol");
    Target target = target(exchange);
    // A whole graph takes as long as it takes to send, so only the client's own limit applies.
    Duration timeout = exchange.parameters().has("timeout") ? workers.timeout(exchange) : null;
    workers.submit(
        exchange,
        timeout,
        exchange.method() + " " + Objects.toString(target.name(), "default"),
        job -> {
          if (isRead(exchange)) {
            read(exchange, target, job.control);
          } else if (gate.forwarder() != null) {
            new HttpRelay(gate.forwarder(), exchange).send(job.control);
          } else {
            write(exchange, target, job.control);
          }
        });
  }

  private void read(Exchange exchange, Target target, QueryControl control) {
    ResultFormat format =
        Negotiation.choose(
            exchange, each -> target.isDataset() ? each.writesQuads() : each.writesGraphs());
    try (Snapshot snapshot = sparql.database().snapshot();
        Exchange.Reply reply =
            exchange.stream(
                HttpResponseStatus.OK,
                Negotiation.contentType(exchange, format),
                control::checkCancelled)) {
      Graph graph = snapshot.graph();
      requireExists(GraphEditor.exists(graph, target.name()), target);
      if (exchange.method().equals(HttpMethod.GET)) {
        ByteOutput output = new ByteOutput(reply);
        GraphWriter writer = format.graphWriter(graph.metadata().prefixes(), output);
        if (target.isDataset()) {
          QuadScan.all(graph).writeTo(writer);
        } else {
          GraphEditor.triples(graph, target.name())
              .writeTo(
                  (subject, predicate, object, _) -> writer.add(subject, predicate, object, null));
        }
        writer.finish();
        output.flush();
      }
      reply.finish();
    }
  }

  /// Parses the upload before it takes the turn to write, which a slow or bad one then never holds.
  private void write(Exchange exchange, Target asked, QueryControl control) throws IOException {
    HttpMethod method = exchange.method();
    if (asked.isDataset() && !method.equals(HttpMethod.POST)) {
      throw HttpException.badRequest(
          "Name a graph with ?graph=IRI or ?default. To empty the whole store, send the update DROP ALL");
    }
    Target target = asked;
    boolean existed;
    DeclaredPrefixes prefixes = new DeclaredPrefixes();
    try (HeldQuads upload = new HeldQuads(sparql.database().options().temporaryDirectory())) {
      if (!method.equals(HttpMethod.DELETE)) {
        String base = asked.name() instanceof Term.Iri(String iri) ? iri : url(exchange);
        Uploads.Upload read =
            Uploads.read(exchange, sparql.options().reading(), base, asked.isDataset(), upload);
        prefixes = read.prefixes();
        if (asked.isDataset() && !read.hasQuads()) {
          String created = url(exchange) + "/" + UUID.randomUUID();
          exchange.setHeader(HttpHeaderNames.LOCATION, created);
          target = new Target(new Term.Iri(created), false);
        }
      }
      try (Transaction transaction = sparql.database().store().begin(control::checkCancelled)) {
        GraphEditor editor =
            new GraphEditor(transaction, control, sparql.options().reading().termCheck());
        existed = editor.exists(target.name());
        requireExists(existed || !method.equals(HttpMethod.DELETE), target);
        if (!method.equals(HttpMethod.POST)) {
          editor.clear(target.name());
        }
        upload.writeTo(editor.adder(target.name()));
        prefixes.addTo(transaction);
        transaction.commit();
      }
    }
    exchange.replyEmpty(existed ? HttpResponseStatus.NO_CONTENT : HttpResponseStatus.CREATED);
  }

  private static Target target(Exchange exchange) {
    String named = exchange.parameters().single("graph");
    boolean isDefault = exchange.parameters().has("default");
    boolean direct = exchange.path().indexOf('/', 1) > 0 && !exchange.path().matches("/\\w+/");
    if ((named != null ? 1 : 0) + (isDefault ? 1 : 0) + (direct ? 1 : 0) > 1) {
      throw HttpException.badRequest("The request names more than one graph");
    }
    String iri = direct ? url(exchange) : named;
    if (iri != null && !Iris.isAbsolute(iri)) {
      throw HttpException.badRequest("<" + iri + "> is not an absolute IRI");
    }
    return new Target(iri == null ? null : new Term.Iri(iri), iri == null && !isDefault);
  }

  private static String url(Exchange exchange) {
    return exchange.root() + exchange.path().replaceFirst("^(/\\w+)/$", "$1");
  }

  private static void requireExists(boolean exists, Target target) {
    if (!exists) {
      throw new HttpException(HttpResponseStatus.NOT_FOUND, "There is no graph " + target.name());
    }
  }

  private static boolean isRead(Exchange exchange) {
    return exchange.method().equals(HttpMethod.GET) || exchange.method().equals(HttpMethod.HEAD);
  }
}
