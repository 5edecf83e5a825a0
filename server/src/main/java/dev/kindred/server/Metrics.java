package dev.kindred.server;

import dev.kindred.engine.Database;
import dev.kindred.rpc.ClusterRole;
import dev.kindred.rpc.ClusterWriter;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.Route;
import dev.kindred.server.neo4j.OpenTransactions;
import dev.kindred.store.Snapshot;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufAllocatorMetricProvider;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/// Counts what the server does, and serves that in Prometheus's text format.
final class Metrics implements Route {
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Map<Outcome, Timer> timers = new ConcurrentHashMap<>();
  private final @Nullable ClusterMetrics cluster;

  private record Outcome(String route, int status) {}

  Metrics(
      Database database,
      Workers workers,
      OpenTransactions transactions,
      @Nullable ClusterRole role) {
    this.cluster = role == null ? null : new ClusterMetrics(role, registry);
    List.of(
            new JvmMemoryMetrics(),
            new JvmThreadMetrics(),
            new FileDescriptorMetrics(),
            new UptimeMetrics())
        .forEach(binder -> binder.bindTo(registry));
    gauge(
        "kindred.queries.running",
        "Requests on a worker thread",
        () -> workers.jobs().stream().filter(job -> job.running).count());
    gauge(
        "kindred.queries.waiting",
        "Requests that wait for a thread",
        () -> workers.jobs().stream().filter(job -> !job.running).count());
    gauge("kindred.transactions.open", "Transactions that are open", transactions::count);
    // Making a timer takes longer than a short query.
    Timer _ = timer("/sparql", HttpResponseStatus.OK.code());
    FunctionCounter.builder("kindred.plans", database, Database::plansMade)
        .description("Plans made because none could be reused")
        .register(registry);
    gauge("kindred.store.bytes", "The size of the store's files", database::bytes);
    gauge(
        "kindred.store.triples",
        "Triples in all graphs",
        () -> {
          // A node's snapshot may wait, or be refused.
          if (cluster != null && !(role instanceof ClusterWriter)) {
            return cluster.triples();
          }
          try (Snapshot snapshot = database.snapshot()) {
            return snapshot.graph().quadCount();
          }
        });
    if (ByteBufAllocator.DEFAULT instanceof ByteBufAllocatorMetricProvider buffers) {
      gauge(
          "kindred.buffers.bytes",
          "Direct memory held for connections",
          buffers.metric()::usedDirectMemory);
    }
  }

  /// Counts a reply under one of a fixed set of route names.
  void count(String route, int status, long nanos) {
    timer(route, status).record(nanos, TimeUnit.NANOSECONDS);
  }

  private Timer timer(String route, int status) {
    return timers.computeIfAbsent(
        new Outcome(route, status),
        _ ->
            Timer.builder("kindred.requests")
                .description("Replies, and the time from request to last byte")
                .tags("route", route, "status", Integer.toString(status))
                .serviceLevelObjectives(
                    LongStream.of(1, 10, 100, 1000, 10_000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(registry));
  }

  void gauge(String name, String description, Supplier<Number> value) {
    Gauge.builder(name, value).description(description).register(registry);
  }

  @Override
  public List<HttpMethod> methods() {
    return List.of(HttpMethod.GET, HttpMethod.HEAD);
  }

  @Override
  public void handle(Exchange exchange) {
    exchange.reply(HttpResponseStatus.OK, "text/plain; version=0.0.4; charset=utf-8", scrape());
  }

  private synchronized String scrape() {
    if (cluster != null) {
      cluster.refresh();
    }
    return registry.scrape();
  }
}
