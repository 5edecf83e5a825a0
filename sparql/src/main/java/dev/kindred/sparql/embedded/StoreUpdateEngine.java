package dev.kindred.sparql.embedded;

import dev.kindred.sparql.Inference;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.jena.atlas.lib.Sink;
import org.apache.jena.graph.Node;
import org.apache.jena.query.Query;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.modify.UpdateEngine;
import org.apache.jena.sparql.modify.UpdateEngineFactory;
import org.apache.jena.sparql.modify.UpdateEngineMain;
import org.apache.jena.sparql.modify.UpdateEngineWorker;
import org.apache.jena.sparql.modify.UpdateSink;
import org.apache.jena.sparql.modify.UpdateVisitorSink;
import org.apache.jena.sparql.modify.request.UpdateModify;
import org.apache.jena.sparql.modify.request.UpdateVisitor;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.update.Update;
import org.jspecify.annotations.Nullable;

/// Runs an update request as Jena does, but outside a transaction gives the whole request one.
final class StoreUpdateEngine extends UpdateEngineMain {
  private final StoreDataset store;
  private @Nullable UpdateSink sink;
  private boolean ownsTransaction;

  /// Takes the requests to a store, to one of its graphs, or to something that wraps it.
  static final class Factory implements UpdateEngineFactory {
    @Override
    public boolean accept(DatasetGraph dataset, Context context) {
      return StoreDataset.under(dataset) != null;
    }

    @Override
    public UpdateEngine create(DatasetGraph dataset, Context context) {
      return new StoreUpdateEngine(
          dataset, Objects.requireNonNull(StoreDataset.under(dataset)), context);
    }
  }

  private StoreUpdateEngine(DatasetGraph dataset, StoreDataset store, Context context) {
    super(dataset, context);
    this.store = store;
  }

  /// Jena serves USING by a view that only its own evaluator reads, and that infers nothing.
  @Override
  protected UpdateVisitor prepareWorker() {
    if (!(datasetGraph instanceof StoreDataset) || store.inference(context) == Inference.NONE) {
      return super.prepareWorker();
    }
    return new UpdateEngineWorker(datasetGraph, context) {
      private List<Node> using = List.of();
      private List<Node> usingNamed = List.of();

      @Override
      public void visit(UpdateModify update) {
        using = update.getUsing();
        usingNamed = update.getUsingNamed();
        try {
          super.visit(update);
        } finally {
          using = List.of();
          usingNamed = List.of();
        }
      }

      @Override
      protected @Nullable DatasetGraph processUsing(UpdateModify update) {
        return using.isEmpty() && usingNamed.isEmpty() ? null : datasetGraph;
      }

      @Override
      protected Iterator<Binding> evalBindings(
          Query query, DatasetGraph dataset, Context settings) {
        if (query != null) {
          using.forEach(graph -> query.addGraphURI(graph.getURI()));
          usingNamed.forEach(graph -> query.addNamedGraphURI(graph.getURI()));
        }
        return super.evalBindings(query, dataset, settings);
      }
    };
  }

  @Override
  public UpdateSink getUpdateSink() {
    if (sink == null) {
      sink =
          new UpdateVisitorSink(
              prepareWorker(), new Quads(datasetGraph::add), new Quads(datasetGraph::delete)) {
            @Override
            public void send(Update operation) {
              begin();
              super.send(operation);
            }

            // Jena closes the sink once every operation has succeeded.
            @Override
            public void close() {
              if (ownsTransaction) {
                ownsTransaction = false;
                store.commit();
              }
            }
          };
    }
    return sink;
  }

  private void begin() {
    if (!store.isInTransaction()) {
      store.begin(TxnType.WRITE);
      ownsTransaction = !CompoundCall.adopt(store.transactions());
    }
  }

  @Override
  public void finishRequest() {
    if (ownsTransaction) {
      ownsTransaction = false;
      store.abort();
    }
  }

  /// Takes the quads of INSERT DATA or DELETE DATA as they are parsed.
  private final class Quads implements Sink<Quad> {
    private final Consumer<Quad> change;

    Quads(Consumer<Quad> change) {
      this.change = change;
    }

    @Override
    public void send(Quad quad) {
      begin();
      change.accept(quad);
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
  }
}
