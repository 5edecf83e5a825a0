package dev.kindred.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.server.rehearsal.Rehearsal;
import dev.kindred.sparql.testing.TestStore;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/// A new server's own queries run, and its users see no trace of them.
class RehearsalTest {
  private static final Duration TIME = Duration.ofSeconds(2);
  private static final String DATA =
      IntStream.range(0, 50)
          .mapToObj(
              number ->
                  ":s%d a :C ; :p :s%d ; :size %1$d ; :name 'n%1$d'@en, 'a\"b' ."
                      .formatted(number, number / 3))
          .collect(Collectors.joining("\n"));

  @TempDir Path folder;

  @Test
  void itLeavesNoTraceAndNeedsNoToken() throws Exception {
    Path log = folder.resolve("log");
    ServerOptions options =
        ServerOptions.onPort(0)
            .with(new ServerOptions.Logs(log, log, Duration.ZERO))
            .with(new ServerOptions.Access(false, "secret", true, List.of(), List.of()));
    try (TestStore store = TestStore.of(DATA);
        Server server = new Server(store.sparql(), options)) {
      server.rehearse(TIME);
      assertThat(server.awaitRehearsal()).isPositive();
      assertThat(log).isEmptyFile();
      assertThat(new Client(server).get("/metrics", "Authorization", "Bearer secret").body())
          .contains("kindred_plans_total")
          .contains("kindred_requests_seconds_count{route=\"/sparql\",status=\"200\"} 0\n");
    }
  }

  @Test
  void itSendsNothingWhileAUserIsServed() {
    AtomicInteger connections = new AtomicInteger();
    try (TestStore store = TestStore.of(DATA);
        Rehearsal rehearsal = new Rehearsal(store.sparql().database(), () -> true)) {
      rehearsal.start(
          Duration.ofMillis(500),
          () ->
              () -> {
                connections.incrementAndGet();
                throw new IOException("No server");
              });
      assertThat(rehearsal.await()).isZero();
      assertThat(connections).hasValue(0);
    }
  }

  @Test
  @Timeout(60)
  void itEndsWithTheServerOrAtOnceOnAnEmptyStore() {
    try (TestStore store = TestStore.of("");
        Server server = new Server(store.sparql(), ServerOptions.onPort(0))) {
      server.rehearse(Duration.ofHours(1));
      assertThat(server.awaitRehearsal()).isZero();
    }
    try (TestStore store = TestStore.of(DATA);
        Server server = new Server(store.sparql(), ServerOptions.onPort(0))) {
      server.rehearse(Duration.ofHours(1));
    }
  }
}
