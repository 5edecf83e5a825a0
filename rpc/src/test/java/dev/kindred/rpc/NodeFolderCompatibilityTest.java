package dev.kindred.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.costmodel.CostTerm;
import dev.kindred.costmodel.Operator;
import dev.kindred.formats.output.ByteOutput;
import dev.kindred.sparql.results.GraphWriter;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.store.Snapshot;
import dev.kindred.store.graph.QuadScan;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// The fixture is the folder of a cluster of one node, with four partitions and fitted
/// coefficients, as release 1 (commit 9292ab5) left it. Some of its terms are ones that no write
/// takes any more. Never regenerate it.
class NodeFolderCompatibilityTest {
  private static final Path FIXTURE = Path.of("src/test/resources/formats/1");

  @Test
  void anOldNodeServesAllItsQuadsAndKeepsItsFiles(@TempDir Path folder) throws Exception {
    Path original = FIXTURE.resolve("node");
    Path copy = folder.resolve("node0");
    PathUtils.copyDirectory(original, copy);
    List<String> quads = Files.readAllLines(FIXTURE.resolve("quads.nq"));
    try (TestCluster cluster = new TestCluster(folder, 1)) {
      ClusterNode node = cluster.node(0);
      assertThat(node.report().missing()).isEmpty();
      assertThat(node.report().triples()).isEqualTo(quads.size());
      assertThat(dump(node).lines()).containsExactlyInAnyOrderElementsOf(quads);
      assertThat(Files.readAllLines(original.resolve("coefficients")))
          .contains(
              Stream.of(CostTerm.values())
                  .map(
                      term ->
                          "FETCH."
                              + term
                              + " "
                              + node.database().coefficients().price(Operator.FETCH, term))
                  .toArray(String[]::new));
    }
    try (Stream<Path> files = Files.walk(original)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        // The list of classes that Ignite may load is written at each start.
        if (!file.endsWith("ignite-classes")) {
          assertThat(copy.resolve(original.relativize(file))).hasSameBinaryContentAs(file);
        }
      }
    }
  }

  private static String dump(ClusterNode node) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ByteOutput output = new ByteOutput(bytes);
    try (Snapshot snapshot = node.snapshot()) {
      GraphWriter writer = ResultFormat.NQUADS.graphWriter(Map.of(), output);
      QuadScan.all(snapshot.graph()).writeTo(writer);
      writer.finish();
    }
    output.flush();
    return bytes.toString(UTF_8);
  }
}
