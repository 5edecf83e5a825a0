package dev.kindred.datasets.bench;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntConsumer;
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

  /// A query to time.
  ///
  /// @param parameters more of the protocol's parameters, which only the first endpoint is sent,
  ///   since the others are of other makes
  public record Query(String name, String text, Map<String, String> parameters) {}

  /// Opens the connections, so that no query's first run pays for that.
  public void connect() {
    for (Endpoint endpoint : endpoints) {
      try {
        endpoint.ask("ASK {}", Map.of(), OutputStream.nullOutputStream());
      } catch (IOException _) {
        // Each query says why it fails.
      }
    }
  }

  /// Has each endpoint answer the queries in turn for a while, so that the first are not timed on
  /// cold code.
  public void warmUp(List<Query> queries) {
    for (Endpoint endpoint : endpoints) {
      long end = System.nanoTime() + 5 * time.toNanos();
      List<Requests> left = new ArrayList<>(queries.stream().map(this::requests).toList());
      for (int asked = 0; !left.isEmpty() && System.nanoTime() < end; asked++) {
        try {
          double _ = time(endpoint, left.get(asked % left.size()), OutputStream.nullOutputStream());
        } catch (IOException _) {
          // Measuring it says why it fails.
          left.remove(asked % left.size());
        }
      }
    }
  }

  /// Times one run on each endpoint, and compares the answers.
  public Report.Row runOnce(Query query) {
    String text = requests(query).texts().get();
    Requests same = new Requests(() -> text, query.parameters());
    List<Report.Timing> timings = new ArrayList<>();
    Fingerprint expected = null;
    for (Endpoint endpoint : endpoints) {
      try {
        ByteArrayOutputStream reply = new ByteArrayOutputStream();
        double millis = time(endpoint, same, reply);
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
    return new Report.Row(query.name(), expected == null ? 0 : expected.rows(), timings);
  }

  /// Adds a query's warm times to what [#runOnce] gave.
  public Report.Row measure(Report.Row first, Query query) {
    Requests requests = requests(query);
    List<Report.Timing> timings = new ArrayList<>(first.timings());
    List<List<Double>> millis =
        Stream.<List<Double>>generate(ArrayList::new).limit(timings.size()).toList();
    for (int burst = 0; burst < BURSTS; burst++) {
      for (int place = 0; place < timings.size(); place++) {
        try {
          List<Double> taken =
              timings.get(place).isTimed() ? burst(endpoints.get(place), requests) : List.of();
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
  public List<Double> throughput(List<Query> queries, int clients) {
    List<Requests> requests = queries.stream().map(this::requests).toList();
    return endpoints.stream()
        .map(endpoint -> requests.isEmpty() ? 0 : throughput(endpoint, requests, clients))
        .toList();
  }

  private double throughput(Endpoint endpoint, List<Requests> requests, int clients) {
    long start = System.nanoTime();
    LongAdder answered = new LongAdder();
    AtomicBoolean failed = new AtomicBoolean();
    IntConsumer client =
        first -> {
          try {
            for (int asked = 0;
                !failed.get()
                    && (asked == 0
                        || asked % requests.size() != 0
                        || System.nanoTime() - start < 3 * time.toNanos());
                asked++) {
              double _ =
                  time(
                      endpoint,
                      requests.get((first + asked) % requests.size()),
                      OutputStream.nullOutputStream());
              answered.increment();
            }
          } catch (IOException _) {
            failed.set(true);
          }
        };
    try (ExecutorService threads = Executors.newFixedThreadPool(clients)) {
      IntStream.range(0, clients).forEach(first -> threads.execute(() -> client.accept(first)));
    }
    return failed.get() ? 0 : answered.doubleValue() * 1e9 / (System.nanoTime() - start);
  }

  private List<Double> burst(Endpoint endpoint, Requests requests) throws IOException {
    List<Double> millis = new ArrayList<>();
    long end = System.nanoTime() + time.toNanos() / BURSTS;
    do {
      millis.add(time(endpoint, requests, OutputStream.nullOutputStream()));
    } while (System.nanoTime() < end && millis.size() < MAX_RUNS_IN_A_BURST);
    return millis;
  }

  /// The requests for one query, one after another.
  private record Requests(Supplier<String> texts, Map<String, String> parameters) {}

  private Requests requests(Query query) {
    return new Requests(newTexts ? new NewTexts(query.text()) : query::text, query.parameters());
  }

  /// Sends the next request, and gives the milliseconds until its reply is whole.
  private double time(Endpoint endpoint, Requests requests, OutputStream reply) throws IOException {
    String text = requests.texts().get();
    Map<String, String> parameters =
        endpoint.equals(endpoints.getFirst()) ? requests.parameters() : Map.of();
    long start = System.nanoTime();
    endpoint.ask(text, parameters, reply);
    return (System.nanoTime() - start) / 1e6;
  }

  private static String describe(IOException failure) {
    return Objects.requireNonNullElse(failure.getMessage(), failure.getClass().getSimpleName());
  }
}
