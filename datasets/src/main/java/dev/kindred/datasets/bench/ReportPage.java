package dev.kindred.datasets.bench;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/// Writes a [Report] as one HTML page that needs nothing else.
public final class ReportPage {
  private static final List<String> COLOURS =
      List.of("#2457d6", "#e08a1e", "#2f9e6e", "#b5479b", "#6b7280");
  private static final int LEFT = 150;
  private static final int WIDTH = 720;
  private static final int BAR = 13;

  private final Report report;
  private final StringBuilder page = new StringBuilder();

  private ReportPage(Report report) {
    this.report = report;
  }

  public static String write(Report report) {
    return new ReportPage(report).write();
  }

  private String write() {
    add(
        "<!doctype html><html lang=en><meta charset=utf-8><meta name=viewport content='width=device-width'><title>%s</title>",
        "Kindred: " + report.workload());
    page.append("<style>").append(Workload.resource("report.css")).append("</style>");
    add(
        "<h1>%s</h1><p>%s. %s An endpoint is timed only where its answer is Kindred's.</p><div class=cards>",
        report.workload(), report.machine(), ReportText.method(report));
    for (int endpoint = 1; endpoint < report.endpoints().size(); endpoint++) {
      add(
          "<div class=card><b>%s</b>the speed of %s</div>",
          ReportText.number(report.meanRatio(endpoint), 1, "x"), report.endpoints().get(endpoint));
    }
    ReportText.facts(report)
        .forEach((name, value) -> add("<div class=card><b>%s</b>%s</div>", value, name));
    add(
        "</div><h2>Median time</h2><p>In milliseconds, on a logarithmic scale. The thin line reaches the 95th percentile, and the ring marks the first run. ");
    for (int endpoint = 0; endpoint < report.endpoints().size(); endpoint++) {
      add("<b style='color:%s'>■ %s</b> ", colour(endpoint), report.endpoints().get(endpoint));
    }
    add("</p>");
    chart(
        report.queries().stream()
            .map(
                row ->
                    new Bars(
                        row.name(),
                        row.timings().stream()
                            .map(
                                timing ->
                                    new Bar(
                                        timing.medianMillis(),
                                        timing.p95Millis(),
                                        timing.firstMillis(),
                                        Objects.requireNonNullElse(
                                            timing.problem(),
                                            ReportText.number(timing.medianMillis(), 2))))
                            .toList()))
            .toList());
    add(
        "<h2>Queries a second</h2><p>With %s clients, on a logarithmic scale.</p>",
        report.clients());
    chart(
        List.of(
            new Bars(
                "all queries",
                report.queriesPerSecond().stream()
                    .map(rate -> new Bar(rate, rate, 0, ReportText.number(rate, 1)))
                    .toList())));
    add("<h2>All figures</h2><div class=scroll><table>");
    List<List<String>> cells = ReportText.cells(report);
    for (int row = 0; row < cells.size(); row++) {
      String cell = row == 0 || row == cells.size() - 1 ? "<th>%s" : "<td>%s";
      add("<tr>");
      cells.get(row).forEach(text -> add(cell, text));
    }
    add("</table></div></html>\n");
    return page.toString();
  }

  /// A bar, which is left out if its value is zero, and a ring, which is too.
  private record Bar(double value, double reach, double ring, String label) {}

  private record Bars(String name, List<Bar> bars) {}

  private void chart(List<Bars> groups) {
    DoubleSummaryStatistics range =
        groups.stream()
            .flatMap(group -> group.bars().stream())
            .flatMapToDouble(bar -> DoubleStream.of(bar.value(), bar.reach(), bar.ring()))
            .filter(value -> value > 0)
            .map(Math::log10)
            .summaryStatistics();
    int low = range.getCount() == 0 ? 0 : (int) Math.floor(range.getMin() - 0.1);
    int high = Math.max(low + 1, (int) Math.ceil(range.getMax()));
    ToIntFunction<Double> position =
        value -> LEFT + (value > 0 ? (int) (WIDTH * (Math.log10(value) - low) / (high - low)) : 0);
    int step = BAR * report.endpoints().size() + 9;
    int height = 24 + step * groups.size();
    add("<div class=scroll><svg viewBox='0 0 %s %s' role=img>", LEFT + WIDTH + 80, height);
    for (int power = low; power <= high; power++) {
      int x = position.applyAsInt(Math.pow(10, power));
      add(
          "<line x1=%s x2=%s y1=18 y2=%s /><text x=%s y=12 text-anchor=middle>%s</text>",
          x, x, height, x, ReportText.number(Math.pow(10, power), Math.max(0, -power)));
    }
    for (int place = 0; place < groups.size(); place++) {
      List<Bar> bars = groups.get(place).bars();
      int top = 24 + place * step;
      add(
          "<text x=%s y=%s text-anchor=end>%s</text>",
          LEFT - 8, top + step / 2, groups.get(place).name());
      for (int endpoint = 0; endpoint < bars.size(); endpoint++) {
        Bar bar = bars.get(endpoint);
        int y = top + endpoint * BAR;
        int reach = position.applyAsInt(bar.reach());
        int ring = position.applyAsInt(bar.ring());
        add(
            "<g fill=%s><rect x=%s y=%s width=%s height=%s /><rect x=%s y=%s width=%s height=1 /></g><text x=%s y=%s>%s</text>",
            colour(endpoint),
            LEFT,
            y,
            position.applyAsInt(bar.value()) - LEFT,
            BAR - 2,
            LEFT,
            y + BAR / 2 - 1,
            reach - LEFT,
            Math.max(reach, ring + 3) + 5,
            y + BAR - 3,
            bar.label());
        if (bar.ring() > 0) {
          add(
              "<circle cx=%s cy=%s r=3 fill=white stroke=%s />",
              ring, y + BAR / 2 - 1, colour(endpoint));
        }
      }
    }
    add("</svg></div>");
  }

  private static String colour(int endpoint) {
    return COLOURS.get(endpoint % COLOURS.size());
  }

  /// Adds markup, with each `%s` in it replaced by a value as text.
  private void add(String markup, Object... values) {
    Iterator<Object> next = Arrays.asList(values).iterator();
    page.append(
        Pattern.compile("%s")
            .matcher(markup)
            .replaceAll(
                _ ->
                    Matcher.quoteReplacement(
                        next.next().toString().replace("&", "&amp;").replace("<", "&lt;"))));
  }
}
