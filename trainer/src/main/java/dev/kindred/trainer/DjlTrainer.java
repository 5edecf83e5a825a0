package dev.kindred.trainer;

import dev.kindred.algebra.Query;
import dev.kindred.datasets.optimizer.Trainer;
import dev.kindred.enumerator.search.SearchOptions.Optimizer;
import dev.kindred.learned.Census;
import dev.kindred.learned.Model;
import dev.kindred.learned.Network;
import dev.kindred.learned.Standing;
import dev.kindred.sparql.Sparql;
import dev.kindred.store.KindredException;
import dev.kindred.store.Snapshot;
import dev.kindred.store.graph.Graph;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/// The work of `kindred train`.
public final class DjlTrainer implements Trainer {
  /// The report's parts of the time, beside those of [Training].
  private static final double REPORT_PARTS = 22;

  /// A held-out query may take this share of the report's time.
  private static final double HELD_OUT_SHARE = 0.01;

  private static final Duration SHORTEST_TIMEOUT = Duration.ofMillis(20);
  private static final Duration WARM_UP = Duration.ofSeconds(2);
  private static final int MOST_HELD_OUT = 2_000;

  public DjlTrainer() {
    DjlSettings.apply();
  }

  @Override
  public void run(
      Sparql sparql, Request request, Consumer<String> progress, Consumer<String> reports) {
    try (Snapshot snapshot = sparql.database().snapshot()) {
      new Run(sparql, snapshot, request, new Progress(progress), reports).run();
    }
  }

  private record Run(
      Sparql sparql,
      Snapshot snapshot,
      Request request,
      Progress progress,
      Consumer<String> reports) {
    void run() {
      Deadline whole = Deadline.after(request.time());
      SplittableRandom random = new SplittableRandom(request.seed());
      // The same for every training, whose draws depend on the clock.
      Problems drawn =
          new Problems(sparql, snapshot.graph(), new LinkedHashMap<>(), random.split());
      List<Query> evaluated = Problems.parse(request.evaluated(), sparql);
      List<Model> models =
          request.time().isZero()
              ? List.of(
                  sparql
                      .database()
                      .model()
                      .orElseThrow(
                          () ->
                              new KindredException(
                                  "The store has no model to evaluate. Train one first")))
              : train(random, whole);
      IntStream.range(0, request.drawn())
          .forEach(turn -> drawn.drawn(turn).ifPresent(evaluated::add));
      if (!request.evaluated().isEmpty() || request.drawn() > 0) {
        evaluate(evaluated, models);
      }
    }

    /// Saves the whole network's model, and returns it before any others.
    private List<Model> train(SplittableRandom random, Deadline whole) {
      Graph graph = snapshot.graph();
      SequencedMap<String, String> texts = new LinkedHashMap<>(request.queries());
      texts.values().removeAll(new HashSet<>(request.evaluated().values()));
      if (texts.isEmpty() && !request.queries().isEmpty()) {
        throw new KindredException(
            "All the queries are to be evaluated, so none is left to train on");
      }
      Problems problems = new Problems(sparql, graph, texts, random.split());
      progress.say("Loading PyTorch");
      Learner.loadLibrary();
      List<Network.Variant> variants =
          request.ablations() ? List.of(Network.Variant.values()) : List.of(Network.Variant.WHOLE);
      Deadline training = whole.share(Training.shareBeside(REPORT_PARTS, variants.size()));
      List<Network> networks =
          new Training(problems, graph, random, progress, training).run(variants);
      Census census = Census.of(graph);
      List<Standing> standings =
          report(problems, new Model(networks.getFirst(), List.of(), census), whole);
      List<Model> models =
          networks.stream().map(network -> new Model(network, standings, census)).toList();
      sparql.database().saveModel(models.getFirst());
      progress.say("Saved. A server that is running uses the model once it is restarted.");
      return models;
    }

    private List<Standing> report(Problems problems, Model model, Deadline deadline) {
      Duration timeout =
          Duration.ofNanos(
              Math.max(
                  SHORTEST_TIMEOUT.toNanos(),
                  (long) (HELD_OUT_SHARE * (double) deadline.nanosLeft())));
      Contest contest = new Contest(sparql.database(), snapshot, pair(model), timeout);
      int count = Math.min(MOST_HELD_OUT, problems.heldOutCount());
      Deadline warmUp =
          deadline.share(Math.min(0.15, (double) WARM_UP.toNanos() / (deadline.nanosLeft() + 1.0)));
      for (int turn = 0; turn < count && !warmUp.hasPassed(); turn++) {
        problems.heldOut(turn).ifPresent(contest::warmUp);
      }
      for (int turn = 0; turn < count && deadline.nanosLeft() > 2 * timeout.toNanos(); turn++) {
        problems.heldOut(turn).ifPresent(contest::add);
        progress.sayAtTimes(() -> "Comparing: " + contest.rounds.size() + " held-out patterns");
      }
      Scores scores = publish("Held-out patterns", contest, timeout);
      String sizes =
          scores.standings().stream()
              .filter(Standing::wins)
              .map(standing -> String.valueOf(standing.vertices()))
              .collect(Collectors.joining(", "));
      reports.accept(
          sizes.isEmpty()
              ? "\nThe model won clearly at no size, so `auto` keeps to the statistics.\n"
              : "\nThe model won clearly at " + sizes + " vertices, where `auto` may use it.\n");
      return scores.standings();
    }

    private void evaluate(List<Query> queries, List<Model> models) {
      Model model = models.getFirst();
      List<Contest.Contender> contenders = new ArrayList<>(pair(model));
      contenders.add(new Contest.Contender("auto", Optimizer.AUTO, model));
      contenders.add(new Contest.Contender("greedy", Optimizer.GREEDY, model));
      if (request.ablations()) {
        contenders.add(
            new Contest.Contender(
                "no triangles",
                Optimizer.LEARNED,
                models.get(Network.Variant.NO_TRIANGLES.ordinal())));
        contenders.add(
            new Contest.Contender(
                "no least cost",
                Optimizer.LEARNED,
                models.get(Network.Variant.NO_LEAST_COST.ordinal())));
      }
      Contest contest = new Contest(sparql.database(), snapshot, contenders, request.timeout());
      Deadline warmUp = Deadline.after(WARM_UP);
      Collections.shuffle(queries, new SplittableRandom(request.seed()));
      queries.stream().takeWhile(_ -> !warmUp.hasPassed()).forEach(contest::warmUp);
      try {
        for (Query query : queries) {
          contest.add(query);
          progress.sayAtTimes(
              () -> "Evaluating: " + contest.rounds.size() + " of " + queries.size());
        }
      } finally {
        sparql.database().planWith(model);
      }
      publish("Evaluation", contest, request.timeout());
      int left = queries.size() - contest.rounds.size();
      if (left > 0) {
        reports.accept("\nLeft out, with no pattern that the model reads: " + left + "\n");
      }
    }

    private Scores publish(String title, Contest contest, Duration timeout) {
      Scores scores =
          new Scores(
              contest.contenders.stream().map(Contest.Contender::name).toList(), contest.rounds);
      reports.accept(
          "\n" + title + ", each for at most " + timeout.toMillis() + " ms\n\n" + scores.toText());
      return scores;
    }

    private static List<Contest.Contender> pair(Model model) {
      return List.of(
          new Contest.Contender("statistics", Optimizer.STATISTICS, model),
          new Contest.Contender("learned", Optimizer.LEARNED, model));
    }
  }
}
