package dev.kindred.gremlin.structure;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.commons.configuration2.Configuration;
import org.apache.tinkerpop.gremlin.AbstractGraphProvider;
import org.apache.tinkerpop.gremlin.GraphProviderClass;
import org.apache.tinkerpop.gremlin.LoadGraphWith;
import org.apache.tinkerpop.gremlin.structure.Graph;
import org.apache.tinkerpop.gremlin.structure.StructureStandardSuite;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.runner.JUnitCore;
import org.junit.runner.Result;
import org.junit.runner.RunWith;

/// TinkerPop's tests of the structure API. Those of Gryo need `java.util.concurrent.atomic` opened.
@EnabledIfSystemProperty(named = "kindred.structure", matches = ".+")
class StructureSuiteTest {
  @RunWith(StructureStandardSuite.class)
  @GraphProviderClass(provider = Stores.class, graph = KindredGraph.class)
  public static final class Suite {}

  @SuppressWarnings("rawtypes") // TinkerPop's signatures.
  public static final class Stores extends AbstractGraphProvider {
    @Override
    public Map<String, Object> getBaseConfiguration(
        String name, Class<?> test, String method, LoadGraphWith.GraphData data) {
      return Map.of(
          Graph.GRAPH,
          KindredGraph.class.getName(),
          KindredGraph.DIRECTORY,
          "target/stores/" + UUID.nameUUIDFromBytes((name + test + method).getBytes(UTF_8)));
    }

    @Override
    public void clear(Graph graph, Configuration configuration) throws Exception {
      if (graph != null) {
        graph.tx().close();
        graph.close();
      }
      if (configuration != null) {
        deleteDirectory(new File(configuration.getString(KindredGraph.DIRECTORY)));
      }
    }

    @Override
    public void loadGraphData(Graph graph, LoadGraphWith data, Class test, String method) {
      if (data != null) {
        SampleGraphs.copy(data.value(), graph);
      }
    }

    @Override
    public Set<Class> getImplementations() {
      return Set.of(
          KindredGraph.class,
          KindredVertex.class,
          KindredEdge.class,
          KindredProperty.class,
          KindredVertexProperty.class);
    }
  }

  @Test
  void onlyTheListedTestsFail() throws IOException {
    Result result = new JUnitCore().run(Suite.class);
    System.out.printf(
        "Structure: %d run, %d fail, %d need undeclared features%n",
        result.getRunCount(), result.getFailureCount(), result.getAssumptionFailureCount());
    Map<String, String> failures = new TreeMap<>();
    result
        .getFailures()
        .forEach(
            each ->
                failures.put(
                    each.getDescription()
                        .getDisplayName()
                        .replace("org.apache.tinkerpop.gremlin.", ""),
                    each.getException().toString()));
    KnownFailures.assertExactly("structure-failures.txt", _ -> true, failures);
  }
}
