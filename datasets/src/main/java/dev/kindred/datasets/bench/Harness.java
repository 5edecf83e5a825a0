package dev.kindred.datasets.bench;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Times queries on some endpoints in turn. An endpoint is timed on a query only if its answer is
/// that of the first.
///
/// @param time about how long each endpoint runs each query for
public record Harness(List<Endpoint> endpoints, Duration time) {
  /// The first burst warms up. Taking turns spreads a noisy machine's moods over all endpoints.
  private static final int BURSTS = 3;

  private static final int MAX_RUNS_IN_A_BURST = 1000;

  /// Has each endpoint answer the queries in turn for a while, so that the first are not timed on
  /// cold code.
  public void warmUp(List<String> queries) {
    for (Endpoint endpoint : endpoints) {
      long end = System.nanoTime() + 5 * time.toNanos();
      List<String> left = new ArrayList<>(queries);
      for (int asked = 0; !left.isEmpty() && System.nanoTime() < end; asked++) {
        try {
          endpoint.ask(left.get(asked % left.size()), OutputStream.nullOutputStream());
        } catch (IOException _) {
          // Measuring it says why it fails.
          left.remove(asked % left.size());
        }
      }
    }
  }

  public Report.Row measure(String name, String query) {
    @Nullable String[] problems = new String[endpoints.size()];
    Fingerprint expected = null;
    for (int place = 0; place < problems.length; place++) {
      try {
        ByteArrayOutputStream reply = new ByteArrayOutputStream();
        endpoints.get(place).ask(query, reply);
        Fingerprint answer = Fingerprint.of(reply.toByteArray());
        expected = place == 0 ? answer : expected;
        if (!answer.equals(expected)) {
          problems[place] =
              expected == null
                  ? "not compared"
                  : answer.rows() == expected.rows() ? "other values" : answer.rows() + " rows";
        }
      } catch (IOException e) {
        problems[place] = describe(e);
      }
    }
    List<List<Double>> millis =
        Stream.<List<Double>>generate(ArrayList::new).limit(problems.length).toList();
    for (int burst = 0; burst < BURSTS; burst++) {
      for (int place = 0; place < problems.length; place++) {
        try {
          List<Double> taken =
              problems[place] == null ? burst(endpoints.get(place), query) : List.of();
          millis.get(place).addAll(burst == 0 ? List.of() : taken);
        } catch (IOException e) {
          problems[place] = describe(e);
        }
      }
    }
    return new Report.Row(
        name,
        expected == null ? 0 : expected.rows(),
        IntStream.range(0, problems.length)
            .mapToObj(
                place ->
                    Optional.ofNullable(problems[place])
                        .map(Report.Timing::none)
                        .orElseGet(() -> Report.Timing.of(millis.get(place))))
            .toList());
  }

  /// For each endpoint, the queries a second that some clients get, each going through all of some
  /// queries a whole number of times. It is zero for an endpoint that fails.
  public List<Double> throughput(List<String> queries, int clients) {
    return endpoints.stream()
        .map(
            endpoint -> {
              long start = System.nanoTime();
              LongAdder answered = new LongAdder();
              AtomicBoolean failed = new AtomicBoolean(queries.isEmpty());
              try (ExecutorService threads = Executors.newFixedThreadPool(clients)) {
                IntStream.range(0, clients)
                    .forEach(
                        client ->
                            threads.execute(
                                () -> {
                                  try {
                                    for (int asked = 0;
                                        !failed.get()
                                            && (asked == 0
                                                || asked % queries.size() != 0
                                                || System.nanoTime() - start < 3 * time.toNanos());
                                        asked++) {
                                      endpoint.ask(
                                          queries.get((client + asked) % queries.size()),
                                          OutputStream.nullOutputStream());
                                      answered.increment();
                                    }
                                  } catch (IOException _) {
                                    failed.set(true);
                                  }
                                }));
              }
              return failed.get() ? 0 : answered.doubleValue() * 1e9 / (System.nanoTime() - start);
            })
        .toList();
  }

  private List<Double> burst(Endpoint endpoint, String query) throws IOException {
    List<Double> millis = new ArrayList<>();
    long end = System.nanoTime() + time.toNanos() / BURSTS;
    do {
      long start = System.nanoTime();
      endpoint.ask(query, OutputStream.nullOutputStream());
      millis.add((System.nanoTime() - start) / 1e6);
    } while (System.nanoTime() < end && millis.size() < MAX_RUNS_IN_A_BURST);
    return millis;
  }

  private static String describe(IOException failure) {
    return Objects.requireNonNullElse(failure.getMessage(), failure.getClass().getSimpleName());
  }
}
