package dev.kindred.typestats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kindred.store.graph.Direction;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Estimates against exact counts. Graduates take one course, which their advisor teaches, and the
/// far more numerous undergraduates take four.
class EstimatorTest {
  private static final int TEACHERS = 20;

  private static WordGraph graph;

  @BeforeAll
  static void load(@TempDir Path folder) {
    List<String> lines = new ArrayList<>();
    for (int teacher = 0; teacher < TEACHERS; teacher++) {
      lines.addAll(
          List.of(
              "t" + teacher + " a Teacher",
              "c" + teacher + " a Course",
              "t" + teacher + " teaches c" + teacher));
    }
    for (int student = 0; student < 60; student++) {
      int teacher = student % TEACHERS;
      lines.addAll(
          List.of(
              "g" + student + " a Graduate",
              "g" + student + " advisor t" + teacher,
              "g" + student + " takes c" + teacher));
    }
    for (int student = 0; student < 200; student++) {
      lines.add("u" + student + " a Undergraduate");
      for (int course = 0; course < 4; course++) {
        lines.add(
            "u"
                + student
                + " takes c"
                + (course == 0 ? 0 : 1 + (student + course) % (TEACHERS - 1)));
      }
    }
    graph = new WordGraph(folder, lines);
  }

  @AfterAll
  static void close() {
    graph.close();
  }

  @Test
  void kindsKeepTheCorrelationBetweenTheEdgesOfAVariable() {
    List<String> pattern = List.of("?s advisor ?t", "?s takes ?c");
    List<Move> moves =
        List.of(new Move.ScanSources(0, Direction.FORWARD), follow(1, 0), follow(2, 1));
    double exact = graph.matches(pattern).size();
    assertThat(rows(pattern, Estimator::ofKinds, moves)).isCloseTo(exact, withinPercentage(1));
    assertThat(rows(pattern, Estimator::ofPredicates, moves)).isGreaterThan(2 * exact);
  }

  @Test
  void theNeighboursOfAConstantAreCounted() {
    for (String course : List.of("c0", "c7")) {
      List<String> pattern = List.of("?s takes " + course);
      assertThat(rows(pattern, Estimator::ofKinds, List.of(follow(0, 0))))
          .isCloseTo(graph.matches(pattern).size(), withinPercentage(1));
    }
  }

  @Test
  void aSampleSeesThatACycleClosesMoreOftenThanByChance() {
    List<String> pattern = List.of("?s advisor ?t", "?t teaches ?c", "?s takes ?c");
    List<Move> moves =
        List.of(
            new Move.ScanSources(0, Direction.FORWARD),
            follow(1, 0),
            follow(2, 1),
            new Move.Check(2, Direction.FORWARD));
    double exact = graph.matches(pattern).size();
    assertThat(rows(pattern, Estimator::ofKinds, moves)).isLessThan(exact / 5);
    assertThat(
            rows(
                pattern,
                typed -> Estimator.sampled(Estimator.ofKinds(typed), typed, 32, graph),
                moves))
        .isCloseTo(exact, withinPercentage(20));
  }

  private static Move follow(int variable, int link) {
    return new Move.Follow(variable, new int[] {link});
  }

  private static double rows(
      List<String> pattern, Function<TypedPattern, Estimator> method, List<Move> moves) {
    TypedPattern typed = graph.infer(pattern).orElseThrow();
    Estimator estimator = method.apply(typed);
    Estimate estimate = estimator.start(1, new BitSet(), Sample.unit(typed.variables().size()));
    for (Move move : moves) {
      estimate = estimator.advance(estimate, move).estimate();
    }
    return estimate.rows();
  }
}
