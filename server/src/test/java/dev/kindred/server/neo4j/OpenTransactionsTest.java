package dev.kindred.server.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.cypher.Cypher;
import dev.kindred.cypher.CypherTransaction;
import dev.kindred.cypher.ResultWriter;
import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.testing.TestStore;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class OpenTransactionsTest {
  @Test
  void aClientThatOnlyPingsCannotKeepAnotherWriterWaiting() throws InterruptedException {
    try (TestStore store = new TestStore();
        OpenTransactions all =
            new OpenTransactions(Duration.ofHours(1), Duration.ofMillis(500), () -> true)) {
      Cypher cypher = new Cypher(store.database());
      CompletableFuture<StatusException> expiry = new CompletableFuture<>();
      OpenTransactions.Open<CypherTransaction> open =
          all.add(cypher.begin(false), null, expiry::complete);
      open.acquire()
          .run(
              cypher.prepare("CREATE ()"),
              Map.of(),
              new QueryControl(),
              new ResultWriter(ResultWriter.Format.CSV, OutputStream.nullOutputStream(), false));
      open.release();
      for (int pings = 0; pings < 3_000 && !expiry.isDone(); pings++) {
        open.touch();
        TimeUnit.MILLISECONDS.sleep(10);
      }
      assertThat(expiry)
          .isCompletedWithValueMatching(reason -> reason.code().equals(StatusCodes.LOST_TURN));
    }
  }
}
