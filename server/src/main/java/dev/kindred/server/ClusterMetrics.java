package dev.kindred.server;

import dev.kindred.rpc.ClusterRole;
import dev.kindred.rpc.Report;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/// The gauges of a cluster. They all show one [Report], the last before [#refresh], and so never
/// wait for a member. For one thread at a time.
final class ClusterMetrics {
  private static final String PREFIX = "kindred.cluster.";

  private final ClusterRole role;
  private final MeterRegistry registry;
  private final List<Family> families = new ArrayList<>();
  private Report report;

  /// A gauge with a value for each of some labels, which come and go.
  private record Family(MultiGauge gauge, Function<Report, Stream<MultiGauge.Row<?>>> rows) {}

  ClusterMetrics(ClusterRole role, MeterRegistry registry) {
    this.role = role;
    this.registry = registry;
    this.report = role.lastReport();
    whole(
        "trouble",
        "1 while a node refuses queries, or a writer refuses writes",
        it -> it.trouble() == null ? 0 : 1);
    whole("writer", "1 while a writer is heard", it -> it.writerAnswers() ? 1 : 0);
    whole("term", "The times that a writer or a publish has taken charge", Report::term);
    whole("generation", "The generation that is served", Report::generation);
    whole("version", "The newest version that any member has", Report::version);
    whole("backups", "Further copies of each partition", Report::backups);
    whole("partitions", "The generation's partitions", Report::partitions);
    whole("partitions.missing", "Those that no answering member has", it -> it.missing().size());
    whole("copies.moving", "Copies of partitions that are not where they belong", Report::moving);
    family("members", "Members, by whether they answer", ClusterMetrics::states);
    family("member.up", "1 while a member answers", ClusterMetrics::answering);
    eachMember("generation", "The generation that it serves", Report.Member::generation);
    eachMember("version", "The version that it serves", Report.Member::version);
    eachMember("lag", "The commits by which it is behind", Report.Member::lag);
    eachMember("partitions", "The partitions that it holds", Report.Member::partitions);
    eachMember("bytes", "The size of its files", Report.Member::bytes);
  }

  void refresh() {
    report = role.lastReport();
    for (Family family : families) {
      family.gauge().register(family.rows().apply(report).toList(), /* overwrite= */ true);
    }
  }

  long triples() {
    return report.triples();
  }

  private void whole(String name, String description, ToLongFunction<Report> value) {
    Gauge.builder(PREFIX + name, () -> value.applyAsLong(report))
        .description(description)
        .register(registry);
  }

  private void eachMember(String name, String description, ToLongFunction<Report.Member> value) {
    family(
        "member." + name,
        description,
        it ->
            it.members().stream()
                .map(member -> row("member", member.name(), value.applyAsLong(member))));
  }

  private void family(
      String name, String description, Function<Report, Stream<MultiGauge.Row<?>>> rows) {
    families.add(
        new Family(
            MultiGauge.builder(PREFIX + name).description(description).register(registry), rows));
  }

  private static Stream<MultiGauge.Row<?>> states(Report report) {
    long answering = report.members().stream().filter(Report.Member::answers).count();
    return Stream.of(
        row("state", "answering", answering),
        row("state", "silent", report.members().size() - answering),
        row("state", "absent", report.absent().size()));
  }

  private static Stream<MultiGauge.Row<?>> answering(Report report) {
    // A node that comes back with an empty folder has the name of a member that stays absent.
    return Stream.concat(
            report.absent().stream(), report.members().stream().map(Report.Member::name))
        .distinct()
        .map(name -> row("member", name, answers(report, name) ? 1 : 0));
  }

  private static boolean answers(Report report, String name) {
    return report.members().stream()
        .anyMatch(member -> member.answers() && member.name().equals(name));
  }

  private static MultiGauge.Row<?> row(String label, String name, long value) {
    // A row holds its number weakly, and a supplier strongly.
    return MultiGauge.Row.of(Tags.of(label, name), () -> value);
  }
}
