package dev.kindred.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.engine.Database;
import dev.kindred.engine.EngineOptions;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.enumerator.search.SearchOptions.Migration;
import dev.kindred.store.Snapshot;
import dev.kindred.store.delta.DeltaGraph;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/// Each node of a cluster in each mode of migration, for queries in any language. Closing the
/// cluster closes them.
final class Readers {
  static final int NODES = 3;

  private final List<List<Reader>> byMode = new ArrayList<>();
  private int turn;

  record Reader(int node, Migration mode, Database database) {
    @Override
    public String toString() {
      return "node " + node + " in mode " + mode;
    }
  }

  Readers(TestCluster cluster) {
    for (Migration mode : Migration.values()) {
      EngineOptions options =
          EngineOptions.defaults().withSearch(SearchOptions.DEFAULTS.withMigration(mode));
      byMode.add(
          IntStream.range(0, NODES)
              .mapToObj(node -> new Reader(node, mode, Database.open(cluster.node(node), options)))
              .toList());
    }
  }

  /// A reader on each node and in each mode, paired in another way than the last time.
  List<Reader> next() {
    turn++;
    return IntStream.range(0, byMode.size())
        .mapToObj(mode -> byMode.get(mode).get((mode + turn) % NODES))
        .toList();
  }

  /// Counts the answers that a test has compared, to see that it has shown something.
  static final class Tally {
    private final String language;
    private int answers;
    private int withRows;
    private int onDelta;

    Tally(String language) {
      this.language = language;
    }

    void add(Reader reader, boolean hasRows) {
      answers++;
      withRows += hasRows ? 1 : 0;
      try (Snapshot snapshot = reader.database().snapshot()) {
        assertThat(snapshot.graph().isPartitioned()).isTrue();
        onDelta += snapshot.graph() instanceof DeltaGraph delta && delta.toggledCount() > 0 ? 1 : 0;
      }
    }

    void check() {
      System.out.printf(
          "%s: compared %d answers of nodes, %d with rows, %d on a delta%n",
          language, answers, withRows, onDelta);
      assertThat(withRows).as("answers with rows").isGreaterThan(answers / 2);
      assertThat(onDelta).as("answers on a delta").isGreaterThan(answers / 2);
    }
  }
}
