package dev.kindred.sparql.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.sparql.Inference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.DatasetFactory;
import org.apache.jena.query.QueryExecution;
import org.apache.jena.query.QueryExecutionDatasetBuilder;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.sparql.core.DynamicDatasets;
import org.apache.jena.update.UpdateAction;
import org.apache.jena.update.UpdateExecution;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Inference through Jena's API.
class InferringDatasetTest {
  private static final String PREFIXES =
      "PREFIX : <urn:x:> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX owl: <http://www.w3.org/2002/07/owl#> ";
  private static final String PETS = "?x a :Pet";

  private Dataset plain;
  private Dataset inferring;

  @BeforeEach
  void open(@TempDir Path folder) {
    plain = Kindred.open(folder);
    inferring = Kindred.open(folder, Inference.RDFS);
    update(
        plain,
        "INSERT DATA { :Cat rdfs:subClassOf :Pet . :Dog owl:equivalentClass :Pet . :tom a :Cat . :rex a :Dog . GRAPH :g { :kit a :Cat } }");
  }

  @AfterEach
  void close() {
    plain.close();
    inferring.close();
  }

  @Test
  void anExecutionOverridesTheContextAndThatTheDataset() {
    assertThat(select(on(plain), PETS)).isEmpty();
    assertThat(select(on(inferring), PETS)).containsExactly("tom");
    assertThat(select(on(plain).set(Kindred.INFERENCE, Inference.OWL), PETS))
        .containsExactly("rex", "tom");
    inferring.getContext().set(Kindred.INFERENCE, "owl");
    assertThat(select(on(inferring), PETS)).containsExactly("rex", "tom");
    assertThat(select(on(inferring).set(Kindred.INFERENCE, Inference.NONE), PETS)).isEmpty();
    assertThatThrownBy(() -> select(on(plain).set(Kindred.INFERENCE, true), PETS))
        .hasMessageContaining("none, rdfs or owl");
  }

  @Test
  void aModelsQueriesInferAndItsStatementsAreThoseStored() {
    assertThat(select(QueryExecution.model(inferring.getDefaultModel()), PETS))
        .containsExactly("tom");
    assertThat(select(QueryExecution.model(inferring.getNamedModel("urn:x:g")), PETS))
        .containsExactly("kit");
    assertThat(select(QueryExecution.model(inferring.getUnionModel()), PETS))
        .containsExactly("kit");
    assertThat(select(QueryExecution.model(inferring.getDefaultModel()), "GRAPH ?g { ?x ?p ?o }"))
        .isEmpty();
    assertThat(select(QueryExecution.model(plain.getDefaultModel()), PETS)).isEmpty();
    assertThat(inferring.getDefaultModel().listStatements(null, RDF.type, (String) null).toList())
        .hasSize(2);
  }

  @Test
  void aWrapperInfersAndAViewIsRefused() {
    assertThat(
            select(
                on(DatasetFactory.wrap(new DatasetGraphWrapper(inferring.asDatasetGraph()))), PETS))
        .containsExactly("tom");
    Dataset view =
        DatasetFactory.wrap(
            DynamicDatasets.dynamicDataset(
                List.of(NodeFactory.createURI("urn:x:g")),
                List.of(),
                inferring.asDatasetGraph(),
                false));
    assertThatThrownBy(() -> select(on(view), PETS)).hasMessageContaining("not on a view");
  }

  @Test
  void updatesInferInEachFormAndSeeTheirOwnAxioms() {
    update(
        inferring,
        """
        INSERT { ?x :by :where } WHERE { ?x a :Pet } ;
        INSERT { ?x :by :using } USING :g WHERE { ?x a :Pet } ;
        INSERT { ?x :by :named } USING NAMED :g WHERE { GRAPH ?g { ?x a :Pet } } ;
        WITH :g INSERT { ?x :by :with } WHERE { ?x a :Pet } ;
        INSERT DATA { :Pet rdfs:subClassOf :Animal } ;
        INSERT { ?x :by :own } WHERE { ?x a :Animal }
        """);
    assertThat(select(on(plain), "?x :by :where, :own")).containsExactly("tom");
    assertThat(select(on(plain), "?x :by :using, :named GRAPH :g { ?x :by :with }"))
        .containsExactly("kit");
    UpdateExecution.dataset(plain)
        .set(Kindred.INFERENCE, "owl")
        .update(PREFIXES + "INSERT { ?x :by :context } WHERE { ?x a :Pet }")
        .execute();
    assertThat(select(on(plain), "?x :by :context")).containsExactly("rex", "tom");
  }

  private static void update(Dataset dataset, String text) {
    UpdateAction.parseExecute(PREFIXES + text, dataset);
  }

  private static QueryExecutionDatasetBuilder on(Dataset dataset) {
    return QueryExecution.dataset(dataset);
  }

  private static List<String> select(QueryExecutionDatasetBuilder builder, String pattern) {
    List<String> names = new ArrayList<>();
    try (QueryExecution execution =
        builder.query(PREFIXES + "SELECT ?x { " + pattern + " } ORDER BY ?x").build()) {
      execution
          .execSelect()
          .forEachRemaining(
              row -> names.add(row.getResource("x").getURI().substring("urn:x:".length())));
    }
    return names;
  }
}
