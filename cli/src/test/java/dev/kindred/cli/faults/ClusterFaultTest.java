package dev.kindred.cli.faults;

import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/// Three nodes and a writer, each in a network namespace, meet one [Fault] after another while
/// clients read and write. They must recover from each within 30 s, and satisfy the [Checker].
///
/// | Property | Effect |
/// |---|---|
/// | `kindred.faults.minutes` | Goes on for so long, with every kind. Without it there are four faults |
/// | `kindred.faults.kinds` | Only these, as in `kill_all,cut_link`. Without `minutes`, each once |
/// | `kindred.seed` | Decides the faults' order, victims and lengths |
///
/// A failed run leaves the hosts' logs and folders, and `history.txt`, under `target`.
class ClusterFaultTest {
  @Test
  void theClusterMendsItselfAndKeepsItsPromises() throws IOException, InterruptedException {
    Sandbox.run(FaultRun.class, Sandbox.LIGHT, Duration.ofMinutes(FaultRun.MINUTES + 15L));
  }
}
