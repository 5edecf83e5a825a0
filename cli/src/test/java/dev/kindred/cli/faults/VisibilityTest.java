package dev.kindred.cli.faults;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/// Measures how long a commit takes to show on each of three nodes, on loopback. It prints the
/// times, and fails only if a commit is refused or never shows.
///
/// | Property | Effect |
/// |---|---|
/// | `kindred.visibility` | The seconds of each measurement, and of the warm-up before it |
/// | `kindred.rate` | The commits a second (500) |
class VisibilityTest {
  @Test
  @EnabledIfSystemProperty(named = "kindred.visibility", matches = "\\d+")
  void everyCommitShowsOnEveryNode() throws IOException, InterruptedException {
    Sandbox.run(
        VisibilityRun.class,
        List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"),
        Duration.ofSeconds(600 + 4L * Integer.getInteger("kindred.visibility")));
  }
}
