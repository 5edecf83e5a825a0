package dev.kindred.datasets.bench;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Times queries on some endpoints in turn. An endpoint is timed on a query only if its answer is
/// that of the first.
///
/// @param time about how long each endpoint runs each query for
/// @param newTexts whether each request has a text that was never sent before
public record Harness(List<Endpoint> endpoints, Duration time, boolean newTexts) {
  /// The first burst warms up. Taking turns spreads a noisy machine's moods over all endpoints.
  private static final int BURSTS = 3;

  private static final int MAX_RUNS_IN_A_BURST = 1000;

  /// A harness that repeats each text.
  public Harness(List<Endpoint> endpoints, Duration time) {
    this(endpoints, time, false);
  }

  /// Opens the connections, so that no query's first run pays for that.
  public void connect() {
    for (Endpoint endpoint : endpoints) {
      try {
        endpoint.ask("ASK {}", OutputStream.nullOutputStream());
      } catch (IOException _) {
        // Each query says why it fails.
      }
    }
  }

  /// Has each endpoint answer the queries in turn for a while, so that the first are not timed on
  /// cold code.
  public void warmUp(List<String> queries) {
    for (Endpoint endpoint : endpoints) {
      long end = System.nanoTime() + 5 * time.toNanos();
      List<Supplier<String>> left = new ArrayList<>(queries.stream().map(this::texts).toList());
      for (int asked = 0; !left.isEmpty() && System.nanoTime() < end; asked++) {
        try {
          endpoint.ask(left.get(asked % left.size()).get(), OutputStream.nullOutputStream());
        } catch (IOException _) {
          // Measuring it says why it fails.
          left.remove(asked % left.size());
        }
      }
    }
  }

  public Report.Row measure(String name, String query) {
    return measure(runOnce(name, query), query);
  }

  /// Times one run on each endpoint, and compares the answers.
  public Report.Row runOnce(String name, String query) {
    String text = texts(query).get();
    List<Report.Timing> timings = new ArrayList<>();
    Fingerprint expected = null;
    for (Endpoint endpoint : endpoints) {
      try {
        ByteArrayOutputStream reply = new ByteArrayOutputStream();
        double millis = time(endpoint, text, reply);
        Fingerprint answer = Fingerprint.of(reply.toByteArray());
        expected = timings.isEmpty() ? answer : expected;
        timings.add(
            answer.equals(expected)
                ? Report.Timing.of(List.of(millis), millis)
                : Report.Timing.none(
                    expected == null
                        ? "not compared"
                        : answer.rows() == expected.rows()
                            ? "other values"
                            : answer.rows() + " rows"));
      } catch (IOException e) {
        timings.add(Report.Timing.none(describe(e)));
      }
    }
    return new Report.Row(name, expected == null ? 0 : expected.rows(), timings);
  }

  /// Adds a query's warm times to what [#runOnce] gave.
  public Report.Row measure(Report.Row first, String query) {
    Supplier<String> texts = texts(query);
    List<Report.Timing> timings = new ArrayList<>(first.timings());
    List<List<Double>> millis =
        Stream.<List<Double>>generate(ArrayList::new).limit(timings.size()).toList();
    for (int burst = 0; burst < BURSTS; burst++) {
      for (int place = 0; place < timings.size(); place++) {
        try {
          List<Double> taken =
              timings.get(place).isTimed() ? burst(endpoints.get(place), texts) : List.of();
          millis.get(place).addAll(burst == 0 ? List.of() : taken);
        } catch (IOException e) {
          timings.set(place, Report.Timing.none(describe(e)));
        }
      }
    }
    for (int place = 0; place < timings.size(); place++) {
      if (timings.get(place).isTimed()) {
        timings.set(place, Report.Timing.of(millis.get(place), timings.get(place).firstMillis()));
      }
    }
    return new Report.Row(first.name(), first.rows(), timings);
  }

  /// For each endpoint, the queries a second that some clients get, each going through all of some
  /// queries a whole number of times. It is zero for an endpoint that fails.
  public List<Double> throughput(List<String> queries, int clients) {
    List<Supplier<String>> texts = queries.stream().map(this::texts).toList();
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
                                          texts.get((client + asked) % queries.size()).get(),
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

  private List<Double> burst(Endpoint endpoint, Supplier<String> texts) throws IOException {
    List<Double> millis = new ArrayList<>();
    long end = System.nanoTime() + time.toNanos() / BURSTS;
    do {
      millis.add(time(endpoint, texts.get(), OutputStream.nullOutputStream()));
    } while (System.nanoTime() < end && millis.size() < MAX_RUNS_IN_A_BURST);
    return millis;
  }

  private Supplier<String> texts(String query) {
    return newTexts ? new NewTexts(query) : () -> query;
  }

  private static double time(Endpoint endpoint, String text, OutputStream reply)
      throws IOException {
    long start = System.nanoTime();
    endpoint.ask(text, reply);
    return (System.nanoTime() - start) / 1e6;
  }

  private static String describe(IOException failure) {
    return Objects.requireNonNullElse(failure.getMessage(), failure.getClass().getSimpleName());
  }
}
