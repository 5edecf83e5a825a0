package dev.kindred.sparql.input;

import dev.kindred.formats.text.Fault;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/// Counts warnings by kind, and keeps the first of each.
final class Warnings {
  /// What a warning is about.
  enum Topic {
    SKIPPED("malformed statement(s) skipped"),
    DROPPED("part(s) of JSON-LD left out"),
    RELATIVE_IRI("relative IRI(s) resolved against the base"),
    ILL_TYPED("literal(s) not valid for the datatype, loaded as written"),
    IGNORED_FILE("file(s) ignored for an unknown extension"),
    OTHER("other warning(s)");

    private final String summary;

    Topic(String summary) {
      this.summary = summary;
    }
  }

  private record Tally(long count, String file, Fault first) {}

  private final Map<Topic, Tally> tallies = new EnumMap<>(Topic.class);

  void add(Topic topic, String file, Fault fault) {
    add(topic, new Tally(1, file, fault));
  }

  private synchronized void add(Topic topic, Tally tally) {
    tallies.merge(
        topic,
        tally,
        (old, _) -> {
          // Threads finish their files in any order.
          Tally first = tally.file.compareTo(old.file) < 0 ? tally : old;
          return new Tally(old.count + tally.count, first.file, first.first);
        });
  }

  /// Adds the warnings of a part of a file, whose own lines come after `linesBefore` others.
  void addAll(Warnings part, long linesBefore) {
    part.tallies.forEach(
        (topic, tally) ->
            add(
                topic,
                new Tally(
                    tally.count, tally.file, tally.first.atLine(linesBefore + tally.first.line))));
  }

  synchronized long count(Topic topic) {
    Tally tally = tallies.get(topic);
    return tally == null ? 0 : tally.count;
  }

  synchronized List<String> summary() {
    List<String> lines = new ArrayList<>();
    tallies.forEach(
        (topic, tally) ->
            lines.add(
                tally.count
                    + " "
                    + topic.summary
                    + "; first in "
                    + tally.first.describe(tally.file)));
    return lines;
  }
}
