package dev.kindred.sparql.embedded;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Graph;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.RDFList;
import org.apache.jena.rdf.model.RDFNode;
import org.apache.jena.rdf.model.Statement;
import org.apache.jena.rdf.model.StmtIterator;
import org.apache.jena.rdf.model.impl.ModelCom;
import org.apache.jena.shared.PrefixMapping;

/// Jena's `Model`, in which each call that makes several changes is a [CompoundCall].
final class StoreModel extends ModelCom {
  StoreModel(Graph graph) {
    super(graph);
  }

  @Override
  public Model add(Model model) {
    return CompoundCall.get(() -> super.add(model));
  }

  @Override
  public Model add(List<Statement> statements) {
    return CompoundCall.get(() -> super.add(statements));
  }

  @Override
  public Model add(Statement[] statements) {
    return CompoundCall.get(() -> super.add(statements));
  }

  @Override
  public Model add(StmtIterator statements) {
    return CompoundCall.get(() -> super.add(statements));
  }

  @Override
  public Model remove(Model model) {
    return CompoundCall.get(() -> super.remove(model));
  }

  @Override
  public Model remove(List<Statement> statements) {
    return CompoundCall.get(() -> super.remove(statements));
  }

  @Override
  public Model remove(Statement[] statements) {
    return CompoundCall.get(() -> super.remove(statements));
  }

  @Override
  public Model remove(StmtIterator statements) {
    return CompoundCall.get(() -> super.remove(statements));
  }

  @Override
  public RDFList createList(Iterator<? extends RDFNode> members) {
    return CompoundCall.get(() -> super.createList(members));
  }

  @Override
  public Model setNsPrefixes(PrefixMapping prefixes) {
    return CompoundCall.get(() -> super.setNsPrefixes(prefixes));
  }

  @Override
  public Model setNsPrefixes(Map<String, String> prefixes) {
    return CompoundCall.get(() -> super.setNsPrefixes(prefixes));
  }

  @Override
  public Model withDefaultMappings(PrefixMapping prefixes) {
    return CompoundCall.get(() -> super.withDefaultMappings(prefixes));
  }
}
