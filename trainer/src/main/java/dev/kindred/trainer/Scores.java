package dev.kindred.trainer;

import dev.kindred.learned.Standing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/// Sums up a [Contest] by size. The first contender is the statistics, and the second the model.
final class Scores {
  private static final int FEWEST_PATTERNS_TO_WIN = 10;
  private static final double LEAST_TOTAL_GAIN = 1.1;
  private static final double STANDARD_ERRORS = 2;

  private final List<String> names;
  private final Map<Integer, List<Contest.Round>> classes = new TreeMap<>();

  Scores(List<String> names, List<Contest.Round> rounds) {
    this.names = names;
    rounds.forEach(
        round -> classes.computeIfAbsent(round.vertices(), _ -> new ArrayList<>()).add(round));
  }

  List<Standing> standings() {
    return classes.values().stream().map(Scores::standing).toList();
  }

  /// A win is clear if the model solves no fewer, saves a tenth in all, and gains more on the
  /// typical pattern than chance explains.
  private static Standing standing(List<Contest.Round> rounds) {
    double[] gains = rounds.stream().mapToDouble(round -> logGain(round, 1)).toArray();
    double mean = Arrays.stream(gains).average().orElseThrow();
    double squares = Arrays.stream(gains).map(gain -> (gain - mean) * (gain - mean)).sum();
    boolean wins =
        gains.length >= FEWEST_PATTERNS_TO_WIN
            && mean > STANDARD_ERRORS * Math.sqrt(squares / (gains.length - 1) / gains.length)
            && totalNanos(rounds, 0) >= LEAST_TOTAL_GAIN * totalNanos(rounds, 1)
            && unsolved(rounds, 1) <= unsolved(rounds, 0);
    return new Standing(
        rounds.getFirst().vertices(),
        gains.length,
        Math.exp(mean),
        wins,
        median(rounds, Contest.Round::adviceNanos));
  }

  String toText() {
    StringBuilder text = new StringBuilder();
    text.append(
        "vertices  patterns  optimizer       by model  plan ms   run ms  total s  unsolved   gain  rows q-error\n");
    classes.forEach(
        (vertices, rounds) -> {
          for (int place = 0; place < names.size(); place++) {
            text.append(line(vertices, rounds, place));
          }
        });
    text.append("\nvertices  model's plan ms  model's q-error  walks' q-error\n");
    classes.forEach(
        (vertices, rounds) ->
            text.append(
                String.format(
                    Locale.ROOT,
                    "%8d  %15s  %15s  %14s\n",
                    vertices,
                    figure(median(rounds, Contest.Round::adviceNanos) / 1e6),
                    figure(median(rounds, Contest.Round::modelError)),
                    figure(median(rounds, Contest.Round::walksError)))));
    return text.toString();
  }

  private String line(int vertices, List<Contest.Round> rounds, int place) {
    return String.format(
        Locale.ROOT,
        "%8d  %8d  %-14s  %8d  %7.2f  %7.2f  %7.2f  %8d  %5.2f  %12s\n",
        vertices,
        rounds.size(),
        names.get(place),
        rounds.stream().filter(round -> round.outcomes().get(place).guided()).count(),
        median(rounds, round -> round.outcomes().get(place).planNanos()) / 1e6,
        Math.exp(mean(rounds, round -> Math.log(round.outcomes().get(place).runNanos()))) / 1e6,
        totalNanos(rounds, place) / 1e9,
        unsolved(rounds, place),
        Math.exp(mean(rounds, round -> logGain(round, place))),
        figure(median(rounds, round -> round.outcomes().get(place).rowsError())));
  }

  private static String figure(double value) {
    return Double.isNaN(value)
        ? "-"
        : String.format(Locale.ROOT, value < 1e4 ? "%.2f" : "%.1e", value);
  }

  private static double logGain(Contest.Round round, int place) {
    return Math.log(
        round.outcomes().getFirst().runNanos() / round.outcomes().get(place).runNanos());
  }

  private static double totalNanos(List<Contest.Round> rounds, int place) {
    return rounds.stream().mapToDouble(round -> round.outcomes().get(place).runNanos()).sum();
  }

  private static long unsolved(List<Contest.Round> rounds, int place) {
    return rounds.stream().filter(round -> !round.outcomes().get(place).solved()).count();
  }

  private static double mean(List<Contest.Round> rounds, ToDoubleFunction<Contest.Round> value) {
    return rounds.stream().mapToDouble(value).average().orElseThrow();
  }

  /// Of the values that are known, or NaN if none is.
  private static double median(List<Contest.Round> rounds, ToDoubleFunction<Contest.Round> value) {
    double[] known =
        rounds.stream().mapToDouble(value).filter(each -> !Double.isNaN(each)).sorted().toArray();
    return known.length == 0
        ? Double.NaN
        : (known[known.length / 2] + known[(known.length - 1) / 2]) / 2;
  }
}
