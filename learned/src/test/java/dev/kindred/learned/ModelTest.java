package dev.kindred.learned;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.enumerator.search.Guide;
import dev.kindred.store.BulkLoad;
import dev.kindred.store.LoadOptions;
import dev.kindred.store.QuadSink;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Store;
import dev.kindred.store.file.Bytes;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import dev.kindred.typestats.CandidateSpace;
import dev.kindred.typestats.IdRanges;
import dev.kindred.typestats.PatternGraph;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModelTest {
  @TempDir Path folder;
  private Store store;

  @BeforeEach
  void fill() {
    store = Store.openOrCreate(folder);
    add("m", "Middle", 40);
  }

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void anyWeightsGiveEachVertexOnceAndAfterANeighbour() {
    Random random = new Random(1);
    try (Snapshot snapshot = store.snapshot()) {
      for (int round = 0; round < 60; round++) {
        int size = round == 0 ? 64 : 3 + random.nextInt(30);
        CandidateSpace space = space(snapshot.graph(), size, random);
        Model model = model(Network.Variant.values()[round % 3], snapshot.graph());
        if (round % 10 == 9) {
          float[] broken = model.network().weights.clone();
          Arrays.fill(broken, Float.NaN);
          model =
              new Model(
                  new Network(Network.Variant.WHOLE, new long[] {7}, broken),
                  List.of(),
                  model.census());
        }
        Guide.Advice advice = model.advise(space, snapshot.graph());
        assertThat(advice.order())
            .containsExactlyInAnyOrderElementsOf(IntStream.range(0, size).boxed().toList());
        assertThat(advice.rows()).isFinite().isPositive();
        long before = 1L << advice.order().getFirst();
        for (int vertex : advice.order().subList(1, size)) {
          assertThat(space.pattern().neighbours()[vertex] & before).isNotZero();
          before |= 1L << vertex;
        }
      }
    }
  }

  @Test
  void theLastVertexIsTheOneWhoseStepAndRestCostLeast() {
    try (Snapshot snapshot = store.snapshot()) {
      CandidateSpace space = space(snapshot.graph(), 12, new Random(2));
      Model model = model(Network.Variant.WHOLE, snapshot.graph());
      Network.Encoding encoding = model.network().encode(new Features(space, snapshot.graph()));
      long state = space.pattern().vertices();
      for (int chosen : model.advise(space, snapshot.graph()).order().reversed().subList(0, 11)) {
        for (int vertex = 0; vertex < 12; vertex++) {
          long rest = state & ~(1L << vertex);
          if (rest != state
              && PatternGraph.component(
                      Long.numberOfTrailingZeros(rest), rest, space.pattern().neighbours())
                  == rest) {
            assertThat(costVia(encoding, state, chosen))
                .isLessThanOrEqualTo(1.0001 * costVia(encoding, state, vertex));
          }
        }
        state &= ~(1L << chosen);
      }
    }
  }

  @Test
  void labelsOutliveNewIdsAndTheCensusSeesTheChange() {
    long[] before = labelsAndIds();
    Census census = census();
    store.compact();
    assertThat(census.changeTo(census())).isZero();
    add("a", "Early", 50);
    long[] after = labelsAndIds();
    assertThat(Arrays.copyOf(after, 2)).isEqualTo(Arrays.copyOf(before, 2)).doesNotHaveDuplicates();
    assertThat(after[2]).isNotEqualTo(before[2]);
    assertThat(census.changeTo(census())).isGreaterThan(1);
  }

  @Test
  void theFileKeepsTheModelAndShowsAnyDamage() throws IOException {
    assertThat(ModelFile.read(folder)).isEmpty();
    Model model;
    try (Snapshot snapshot = store.snapshot()) {
      model = model(Network.Variant.WHOLE, snapshot.graph());
    }
    ModelFile.write(folder, model);
    Model read = ModelFile.read(folder).orElseThrow();
    assertThat(read).usingRecursiveComparison().isEqualTo(model);
    assertThat(IntStream.rangeClosed(1, 64).filter(read::winsAt).boxed())
        .containsExactly(9, 10, 11, 12, 13, 14, 15, 16);

    Path file = folder.resolve(ModelFile.NAME);
    byte[] bytes = Files.readAllBytes(file);
    for (int place = 0; place < bytes.length; place += 1 + place / 2) {
      byte[] flipped = bytes.clone();
      flipped[place] ^= 4;
      for (byte[] damaged : List.of(flipped, Arrays.copyOf(bytes, place))) {
        Files.write(file, damaged);
        assertThatThrownBy(() -> ModelFile.read(folder)).hasMessageEndingWith("model is damaged");
      }
    }
    int end = bytes.length - Integer.BYTES;
    ByteBuffer.wrap(bytes).putInt(8, 2).putInt(end, Bytes.checksum(bytes, end));
    Files.write(file, bytes);
    assertThatThrownBy(() -> ModelFile.read(folder)).hasMessageContaining("has version 2");
  }

  private static double costVia(Network.Encoding encoding, long state, int vertex) {
    float[] rest = encoding.vector(state & ~(1L << vertex));
    return Math.exp(encoding.logLeastCost(rest))
        + Math.exp(encoding.logCost(rest, encoding.vector(state)));
  }

  private static Model model(Network.Variant variant, Graph graph) {
    return new Model(
        new Network(variant, new long[] {7}, new Layout().randomWeights(1, new Random(3))),
        List.of(new Standing(8, 20, 0.9, false, 1e4), new Standing(16, 20, 2, true, 1e5)),
        Census.of(graph));
  }

  /// That of a connected pattern with cycles, parallel arcs and loops.
  private static CandidateSpace space(Graph graph, int size, Random random) {
    List<PatternGraph.Arc> arcs = new ArrayList<>();
    for (int vertex = 1; vertex < size; vertex++) {
      arcs.add(
          new PatternGraph.Arc(vertex, id(graph, "p"), random.nextInt(vertex), GraphScope.DEFAULT));
      if (random.nextBoolean()) {
        arcs.add(
            new PatternGraph.Arc(random.nextInt(size), id(graph, "p"), vertex, GraphScope.DEFAULT));
      }
    }
    List<IdRanges> domains = Collections.nCopies(size, IdRanges.of(0, graph.dictionary().size()));
    return CandidateSpace.within(
            Long.MAX_VALUE,
            new PatternGraph(domains, arcs, List.of(), new long[size]),
            graph,
            () -> {})
        .orElseThrow();
  }

  private long[] labelsAndIds() {
    try (Snapshot snapshot = store.snapshot()) {
      Labels labels = new Labels(snapshot.graph());
      long vertex = id(snapshot.graph(), "m0");
      return new long[] {labels.ofKindOf(vertex), labels.ofTerm(id(snapshot.graph(), "p")), vertex};
    }
  }

  private Census census() {
    try (Snapshot snapshot = store.snapshot()) {
      return Census.of(snapshot.graph());
    }
  }

  private void add(String prefix, String type, int count) {
    try (BulkLoad load = store.beginLoad(LoadOptions.defaults().withSync(false))) {
      QuadSink sink = load.newSink();
      for (int vertex = 0; vertex < count; vertex++) {
        sink.add(
            term(prefix + vertex),
            new TermBuffer().set(new Term.Iri(Vocabulary.RDF_TYPE)),
            term(type),
            null);
        for (int step = 0; step < 3; step++) {
          sink.add(term(prefix + vertex), term("p"), term(prefix + (vertex + step) % count), null);
        }
      }
      load.commit();
    }
    store.compact();
  }

  private static long id(Graph graph, String name) {
    return graph.dictionary().find(term(name));
  }

  private static TermBuffer term(String name) {
    return new TermBuffer().set(new Term.Iri("urn:" + name));
  }
}
