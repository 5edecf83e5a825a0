package dev.kindred.sparql.embedded;

import org.apache.jena.graph.Graph;
import org.apache.jena.query.Dataset;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.sparql.core.DatasetImpl;

/// Jena's `Dataset`, in which each call that makes several changes is a [CompoundCall].
final class ModelDataset extends DatasetImpl {
  ModelDataset(StoreDataset quads) {
    super(quads);
  }

  @Override
  public Model getDefaultModel() {
    return graph2model(dsg.getDefaultGraph());
  }

  @Override
  protected Model graph2model(Graph graph) {
    return new StoreModel(graph);
  }

  @Override
  public Dataset setDefaultModel(Model model) {
    return CompoundCall.get(() -> super.setDefaultModel(model));
  }

  @Override
  public Dataset replaceNamedModel(String name, Model model) {
    return CompoundCall.get(() -> super.replaceNamedModel(name, model));
  }

  @Override
  public Dataset replaceNamedModel(Resource name, Model model) {
    return CompoundCall.get(() -> super.replaceNamedModel(name, model));
  }
}
