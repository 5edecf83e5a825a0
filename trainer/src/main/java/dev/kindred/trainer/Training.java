package dev.kindred.trainer;

import dev.kindred.learned.Census;
import dev.kindred.learned.Features;
import dev.kindred.learned.Layout;
import dev.kindred.learned.Model;
import dev.kindred.learned.Network;
import dev.kindred.learned.Standing;
import dev.kindred.store.KindredException;
import dev.kindred.store.graph.Graph;
import dev.kindred.typestats.CandidateSpace;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/// Times patterns and fits networks to them, twice over. The second round also times the orders
/// that the networks then propose, so that they learn from their own mistakes.
final class Training {
  // The parts of the time. Those of fitting are for each network.
  private static final double FIRST_TIMING = 32;
  private static final double FIRST_FITTING = 14;
  private static final double SECOND_TIMING = 20;
  private static final double SECOND_FITTING = 16;

  private static final int PATTERNS_PER_BATCH = 8;

  // More steps than these in a round only learn the patterns by heart.
  private static final int FEWEST_STEPS = 100;
  private static final int STEPS_PER_PATTERN = 3;

  /// A label has an embedding if this many patterns have it.
  private static final int FEWEST_USES = 4;

  /// How often a label is hidden, so that the network also copes with those that it has not seen.
  private static final double LABEL_DROPOUT = 0.3;

  /// One timing may take this share of all the time, within bounds.
  private static final double TIMING_SHARE = 1 / 1500.0;

  private static final long SHORTEST_LIMIT_NANOS = 10_000_000;
  private static final long LONGEST_LIMIT_NANOS = 2_000_000_000;

  /// Where candidates take long to find, a timing may take this fraction of that time.
  private static final int TIMINGS_PER_FILTERING = 8;

  /// The first timings are of code that is still being compiled, and are thrown away.
  private static final long WARM_UP_NANOS = 1_500_000_000;

  private static final int MOST_FAILURES_AT_FIRST = 200;

  /// Bounds the memory of a long run, at about half a gigabyte.
  private static final int MOST_PATTERNS_PER_ROUND = 5_000;

  /// A problem, or the part of it that some vertices induce.
  private record Key(int identity, long vertices) {}

  private final Problems problems;
  private final Graph graph;
  private final SplittableRandom random;
  private final Progress progress;
  private final Deadline whole;
  private final long limitNanos;
  private final Map<Key, PlanGraph> measured = new LinkedHashMap<>();
  private int turn;
  private int steps;

  Training(
      Problems problems, Graph graph, SplittableRandom random, Progress progress, Deadline whole) {
    this.problems = problems;
    this.graph = graph;
    this.random = random;
    this.progress = progress;
    this.whole = whole;
    this.limitNanos =
        Math.clamp(
            (long) (TIMING_SHARE * (double) whole.nanos()),
            SHORTEST_LIMIT_NANOS,
            LONGEST_LIMIT_NANOS);
  }

  /// The share of a run that training some networks should get, if the report gets so many parts.
  static double shareBeside(double reportParts, int networks) {
    return parts(networks) / (parts(networks) + reportParts);
  }

  private static double parts(int networks) {
    return FIRST_TIMING + SECOND_TIMING + networks * (FIRST_FITTING + SECOND_FITTING);
  }

  List<Network> run(List<Network.Variant> variants) {
    int count = variants.size();
    measure(List.of(), whole.share(Math.min(0.05, WARM_UP_NANOS / (whole.nanos() + 1.0))));
    measured.clear();
    measure(List.of(), whole.share(FIRST_TIMING / parts(count)));
    if (measured.isEmpty()) {
      throw new KindredException(
          "No pattern could be timed. Training needs connected patterns of three or more variables that have matches, and enough --minutes to count them");
    }
    long[] labels = commonLabels();
    List<Learner> learners = new ArrayList<>();
    try {
      long seed = random.nextLong();
      variants.forEach(
          variant -> learners.add(new Learner(variant, labels, new SplittableRandom(seed))));
      fit(learners, labels, whole.share(count * FIRST_FITTING / (parts(count) - FIRST_TIMING)), 0);
      Census census = Census.of(graph);
      measure(
          learners.stream()
              .map(learner -> new Model(learner.network(), List.of(), census))
              .toList(),
          whole.share(SECOND_TIMING / (SECOND_TIMING + count * SECOND_FITTING)));
      fit(learners, labels, whole.share(1), 0.5);
      progress.say("Trained on " + measured.size() + " patterns, in " + steps + " steps");
      return learners.stream().map(Learner::network).toList();
    } finally {
      learners.forEach(Learner::close);
    }
  }

  private void measure(List<Model> models, Deadline deadline) {
    int first = turn;
    while (!deadline.hasPassed()
        && turn - first < (measured.isEmpty() ? MOST_FAILURES_AT_FIRST : MOST_PATTERNS_PER_ROUND)) {
      int identity = problems.identityOf(turn);
      Problem problem = problems.toTrainOn(turn++).orElse(null);
      long start = System.nanoTime();
      CandidateSpace space =
          problem == null
              ? null
              : problem.space(Duration.ofNanos(deadline.nanosLeft())).orElse(null);
      if (space != null) {
        explore(identity, space, System.nanoTime() - start, models, deadline);
      }
      progress.sayAtTimes(() -> "Timing orders: " + measured.size() + " patterns");
    }
  }

  /// Explores a pattern or, if it is too hard, parts of it: those still teach something, and have
  /// their candidates ready. The dearer the candidates were, the more use is made of them.
  private void explore(
      int identity, CandidateSpace space, long filterNanos, List<Model> models, Deadline deadline) {
    long limit = Math.max(limitNanos, filterNanos / TIMINGS_PER_FILTERING);
    long all = space.pattern().vertices();
    if (explore(new Key(identity, all), space, models, limit, deadline)) {
      return;
    }
    Deadline reuse = Deadline.after(Duration.ofNanos(2 * filterNanos));
    boolean ended = false;
    int size = space.pattern().size() / 2;
    while (!deadline.hasPassed()
        && (!reuse.hasPassed() || (!ended && size >= Problem.FEWEST_VERTICES))) {
      size = Math.clamp(size, Problem.FEWEST_VERTICES, space.pattern().size());
      long part = Explorer.randomPart(space.pattern(), size, random);
      ended = explore(new Key(identity, part), space.induced(part), models, limit, deadline);
      size = ended ? size + size / 2 : size / 2;
    }
  }

  private boolean explore(
      Key key, CandidateSpace space, List<Model> models, long limit, Deadline deadline) {
    PlanGraph plans =
        Objects.requireNonNullElseGet(
            measured.get(key), () -> new PlanGraph(new Features(space, graph)));
    List<List<Integer>> proposed =
        models.stream().map(model -> model.advise(space, graph).order()).toList();
    boolean ended = new Explorer(space, plans, random, limit, deadline).explore(proposed);
    if (ended) {
      measured.put(key, plans);
    }
    return ended;
  }

  /// Does half of the fitting, after a share of it. All networks get the same minibatches.
  private void fit(List<Learner> learners, long[] labels, Deadline deadline, double done) {
    List<PlanGraph> all = List.copyOf(measured.values());
    Map<Integer, List<PlanGraph>> classes =
        all.stream().collect(Collectors.groupingBy(Training::classOf));
    double loss = Double.NaN;
    int most = FEWEST_STEPS + STEPS_PER_PATTERN * all.size();
    for (int step = 0; step < most && !deadline.hasPassed(); step++) {
      double share = Math.max(deadline.progress(), (double) step / most);
      // Patterns of one class need little padding.
      List<PlanGraph> alike =
          Objects.requireNonNull(classes.get(classOf(Minibatch.any(all, random))));
      Minibatch batch =
          new Minibatch(
              Stream.generate(() -> Minibatch.any(alike, random))
                  .limit(PATTERNS_PER_BATCH)
                  .toList(),
              label -> random.nextDouble() < LABEL_DROPOUT ? 0 : Layout.rowOf(label, labels),
              random);
      for (Learner learner : learners) {
        float own = learner.learn(batch, done + share / 2);
        if (learner.variant == Network.Variant.WHOLE) {
          loss = Double.isNaN(loss) ? own : 0.98 * loss + 0.02 * own;
        }
      }
      steps++;
      double lately = loss;
      progress.sayAtTimes(
          () -> String.format(Locale.ROOT, "Fitting: %d steps, loss %.2f", steps, lately));
    }
  }

  private static int classOf(PlanGraph plans) {
    return Standing.classOf(plans.features.size());
  }

  private long[] commonLabels() {
    Map<Long, Integer> uses = new TreeMap<>();
    for (PlanGraph plans : measured.values()) {
      LongStream.concat(
              Arrays.stream(plans.features.labels),
              plans.features.arcs.stream().mapToLong(Features.Arc::label))
          .distinct()
          .forEach(label -> uses.merge(label, 1, Integer::sum));
    }
    return uses.entrySet().stream()
        .filter(use -> use.getValue() >= FEWEST_USES)
        .mapToLong(Map.Entry::getKey)
        .toArray();
  }
}
