package dev.kindred.datasets.bench;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Writes a [Report] as a table or as JSON.
public final class ReportText {
  private ReportText() {}

  public static String table(Report report) {

    List<List<String>> cells = cells(report);
    int[] widths =
        IntStream.range(0, cells.getFirst().size())
            .map(
                column ->
                    cells.stream().mapToInt(row -> row.get(column).length()).max().orElseThrow())
            .toArray();
    StringBuilder text = new StringBuilder();
    for (List<String> row : cells) {
      text.append(
              IntStream.range(0, widths.length)
                  .mapToObj(
                      column ->
                          String.format(
                              Locale.ROOT,
                              (column == 0 ? "%-" : "%") + widths[column] + "s",
                              row.get(column)))
                  .collect(Collectors.joining("  "))
                  .stripTrailing())
          .append('\n');
    }
    text.append('\n').append(method(report)).append('\n');
    facts(report)
        .forEach((name, value) -> text.append(value).append(' ').append(name).append('\n'));
    return text.toString();
  }

  public static String json(Report report) {
    Gson gson = new GsonBuilder().setPrettyPrinting().create();
    JsonObject json = gson.toJsonTree(report).getAsJsonObject();
    JsonArray means = new JsonArray();
    for (int endpoint = 0; endpoint < report.endpoints().size(); endpoint++) {
      JsonObject mean = new JsonObject();
      report.meanMillis(endpoint).ifPresent(millis -> mean.addProperty("millis", millis));
      report.meanFirstMillis(endpoint).ifPresent(millis -> mean.addProperty("firstMillis", millis));
      report.meanRatio(endpoint).ifPresent(ratio -> mean.addProperty("ratio", ratio));
      means.add(mean);
    }
    json.add("geometricMeans", means);
    return gson.toJson(json) + "\n";
  }

  /// A heading, a row for each query, and a row of means.
  static List<List<String>> cells(Report report) {
    List<String> heading = new ArrayList<>(List.of("query", "rows"));
    List<String> means = new ArrayList<>(List.of("geometric mean", ""));
    List<List<String>> rows =
        report.queries().stream()
            .<List<String>>map(
                row -> new ArrayList<>(List.of(row.name(), number((double) row.rows(), 0))))
            .toList();
    for (int endpoint = 0; endpoint < report.endpoints().size(); endpoint++) {
      int columns = endpoint == 0 ? 3 : 4;
      heading.addAll(
          List.of(report.endpoints().get(endpoint) + " ms", "first", "p95", "ratio")
              .subList(0, columns));
      means.addAll(
          List.of(
                  number(report.meanMillis(endpoint), 3, ""),
                  number(report.meanFirstMillis(endpoint), 3, ""),
                  "",
                  number(report.meanRatio(endpoint), 1, "x"))
              .subList(0, columns));
      for (int place = 0; place < rows.size(); place++) {
        Report.Row row = report.queries().get(place);
        Report.Timing timing = row.timings().get(endpoint);
        rows.get(place)
            .addAll(
                List.of(
                        Objects.requireNonNullElse(
                            timing.problem(), number(timing.medianMillis(), 3)),
                        timing.firstMillis() > 0 ? number(timing.firstMillis(), 3) : "",
                        timing.isTimed() ? number(timing.p95Millis(), 3) : "",
                        number(row.ratio(endpoint), 1, "x"))
                    .subList(0, columns));
      }
    }
    return Stream.of(List.of(heading), rows, List.of(means)).flatMap(List::stream).toList();
  }

  /// What the times are of.
  static String method(Report report) {
    return "Warm medians of "
        + (report.newTexts() ? "new texts" : "repeated texts")
        + ", each beside the query's first run.";
  }

  /// Each figure about the whole run, under the words that follow it.
  static Map<String, String> facts(Report report) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("triples", number((double) report.triples(), 0));
    facts.put("bytes a triple", number(report.bytesPerTriple(), 1));
    Optional.ofNullable(report.load())
        .ifPresent(
            load -> facts.put("triples loaded a second", number(load.triplesPerSecond(), 0)));
    for (int endpoint = 0; endpoint < report.endpoints().size(); endpoint++) {
      facts.put(
          "queries a second from "
              + report.endpoints().get(endpoint)
              + ", "
              + report.clients()
              + " clients",
          number(report.queriesPerSecond().get(endpoint), 1));
    }
    return facts;
  }

  static String number(OptionalDouble value, int places, String unit) {
    return value.isPresent() ? number(value.getAsDouble(), places) + unit : "";
  }

  static String number(double value, int places) {
    return String.format(Locale.ROOT, "%,." + places + "f", value);
  }
}
