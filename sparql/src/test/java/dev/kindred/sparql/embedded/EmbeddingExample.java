package dev.kindred.sparql.embedded;

import java.nio.file.Path;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.QueryExecution;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdfconnection.RDFConnection;
import org.apache.jena.vocabulary.RDFS;

/// The example on the page about embedding, which [KindredTest] runs and compares with the page.
final class EmbeddingExample {
  private EmbeddingExample() {}

  static String run(Path folder) {
    Dataset dataset = Kindred.open(folder);
    dataset.executeWrite(
        () -> {
          Model model = dataset.getDefaultModel();
          model.createResource("urn:ada").addProperty(RDFS.label, "Ada");
        });
    try (RDFConnection connection = RDFConnection.connect(dataset)) {
      connection.update("INSERT DATA { <urn:bo> <urn:knows> <urn:ada> }");
    }
    String query = "SELECT ?name { <urn:bo> <urn:knows> [ ?label ?name ] }";
    String name =
        dataset.calculateRead(
            () -> {
              try (QueryExecution execution = QueryExecution.create(query, dataset)) {
                return execution.execSelect().next().getLiteral("name").getString();
              }
            });
    dataset.close();
    return name;
  }
}
