package dev.kindred.gremlin.structure;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.gremlin.strategy.KindredStrategy;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.tinkerpop.gremlin.structure.Graph;
import org.junit.AssumptionViolatedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// TinkerPop's Gherkin scenarios, with our strategy on. `-Dkindred.scenarios=REGEX` runs only those
/// whose name has a match.
class GherkinTest {
  private static final Graph.Features FEATURES = KindredFeatures.INSTANCE;

  /// Whether we declare the feature that a tag asks for. All other tags' scenarios run.
  private static final Map<String, Boolean> DECLARED =
      Map.of(
          "@GraphComputerOnly", FEATURES.graph().supportsComputer(),
          "@TinkerServiceRegistry", FEATURES.graph().supportsServiceCall(),
          "@StepRead", FEATURES.graph().supportsIoRead(),
          "@StepWrite", FEATURES.graph().supportsIoWrite(),
          "@AllowNullPropertyValues", FEATURES.vertex().supportsNullPropertyValues(),
          "@MetaProperties", FEATURES.vertex().supportsMetaProperties(),
          "@UserSuppliedVertexPropertyIds",
              FEATURES.vertex().properties().supportsUserSuppliedIds());

  @Test
  void onlyTheListedScenariosFail(@TempDir Path folder) throws Exception {
    String only = System.getProperty("kindred.scenarios", "");
    Predicate<String> chosen = Pattern.compile(only).asPredicate();
    List<Scenario> all = Scenario.all();
    List<Scenario> declared =
        all.stream()
            .filter(each -> each.tags().stream().allMatch(tag -> DECLARED.getOrDefault(tag, true)))
            .toList();
    Map<String, String> failures = new TreeMap<>();
    int passed = 0;
    int placeholders = 0;
    PrintStream errors = System.err;
    // TinkerPop's steps print the trace of each error that a scenario expects.
    System.setErr(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8));
    try (SampleGraphs graphs = new SampleGraphs(folder)) {
      assertThat(graphs.getGraphTraversalSource(null).getStrategies().toList())
          .contains(KindredStrategy.instance());
      for (Scenario scenario : declared) {
        try {
          if (chosen.test(scenario.name())) {
            scenario.run(graphs);
            passed++;
          }
        } catch (AssumptionViolatedException _) {
          // TinkerPop's steps run these for no graph, as they need lambdas or the like.
          placeholders++;
        } catch (Throwable e) {
          failures.put(scenario.name(), e.toString());
        }
      }
    } finally {
      System.setErr(errors);
    }
    System.out.printf(
        "Gherkin: of %d scenarios, %d are for declared features: %d pass, %d fail, %d cannot be run%n",
        all.size(), declared.size(), passed, failures.size(), placeholders);
    KnownFailures.assertExactly("gherkin-failures.txt", chosen, failures);
    if (only.isEmpty()) {
      assertThat(declared.size()).isEqualTo(1986);
      assertThat(passed).isEqualTo(1976).isGreaterThan(declared.size() * 97 / 100);
    }
  }
}
