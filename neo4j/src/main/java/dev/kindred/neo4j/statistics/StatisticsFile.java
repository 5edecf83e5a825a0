package dev.kindred.neo4j.statistics;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import dev.kindred.cypher.JsonParameters;
import dev.kindred.formats.text.TextFile;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// [Statistics] as JSON: its fields by their names, after `format` and `version`.
public final class StatisticsFile {
  private static final String FORMAT = "kindred-neo4j-statistics";
  private static final long VERSION = 1;

  /// So that the nodes of all label sets can be numbered.
  private static final long MOST_NODES = 1L << 45;

  private StatisticsFile() {}

  public static String text(Statistics statistics) {
    Gson gson = new GsonBuilder().disableHtmlEscaping().create();
    StringJoiner fields = new StringJoiner(",\n", "{\n", "\n}\n");
    fields.add("\"format\": \"" + FORMAT + "\"").add("\"version\": " + VERSION);
    gson.toJsonTree(statistics)
        .getAsJsonObject()
        .asMap()
        .forEach(
            (name, value) ->
                fields.add(
                    "\""
                        + name
                        + "\": "
                        + (value.isJsonArray() && !value.getAsJsonArray().isEmpty()
                            ? value.getAsJsonArray().asList().stream()
                                .map(gson::toJson)
                                .collect(Collectors.joining(",\n  ", "[\n  ", "\n]"))
                            : gson.toJson(value))));
    return fields.toString();
  }

  /// Reads a file, or throws a [KindredException] that says where it is damaged and how.
  public static Statistics read(Path file) {
    StringWriter text = new StringWriter();
    TextFile.read(
        file,
        reader -> {
          try {
            reader.transferTo(text);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
    try {
      return statistics(
          new Field(file, "", JsonParameters.parse(text.toString(), file.toString())));
    } catch (KindredException e) {
      throw new KindredException(
          e.getMessage() + ". 'kindred neo4j analyze' writes such a file", e);
    }
  }

  private static Statistics statistics(Field root) {
    root.get("format").require(FORMAT.equals(root.get("format").value()), "\"" + FORMAT + "\"");
    long version = root.get("version").count();
    if (version != VERSION) {
      throw new KindredException(
          root.file() + " has version " + version + ", and this Kindred reads version " + VERSION);
    }
    List<Statistics.LabelSet> sets = root.get("labelSets").list(StatisticsFile::labelSet);
    root.get("labelSets")
        .require(sets.size() <= Short.MAX_VALUE, "a list of at most " + Short.MAX_VALUE);
    return new Statistics(
        root.get("complete").truth(),
        sets,
        root.get("links")
            .list(
                link ->
                    new Statistics.Link(
                        link.get("start").place(sets),
                        link.get("type").name(),
                        link.get("end").place(sets),
                        link.get("relationships").count(1, MOST_NODES))),
        root.get("triangles")
            .list(
                triangle ->
                    new Statistics.Triangle(
                        triangle.get("labelSets").list(3, set -> set.place(sets)),
                        triangle.get("types").list(3, Field::name),
                        triangle.get("wedges").count(1, Long.MAX_VALUE),
                        triangle.get("closed").count())),
        root.get("implications")
            .list(
                each ->
                    new Statistics.Implication(
                        each.get("type").name(),
                        each.get("atStart").truth(),
                        each.get("label").name())),
        root.get("indexes")
            .list(
                index ->
                    new Statistics.Index(
                        index.get("ofNodes").truth(),
                        index.get("name").name(),
                        index.get("property").name())));
  }

  private static Statistics.LabelSet labelSet(Field set) {
    Map<String, Long> values = new TreeMap<>();
    Field written = set.get("values");
    written
        .fields()
        .keySet()
        .forEach(key -> values.put((String) key, written.get((String) key).count()));
    List<Statistics.Arm> arms =
        set.get("arms")
            .list(
                arm ->
                    new Statistics.Arm(
                        arm.get("type").name(),
                        arm.get("outgoing").truth(),
                        arm.get("nodes").count(1, MOST_NODES),
                        arm.get("relationships").count(1, Long.MAX_VALUE)));
    List<Field> rows = set.get("wedges").list(arms.size(), row -> row);
    return new Statistics.LabelSet(
        set.get("labels").list(Field::name),
        set.get("nodes").count(1, MOST_NODES),
        values,
        arms,
        IntStream.range(0, rows.size())
            .mapToObj(arm -> rows.get(arm).list(arm + 1, Field::count))
            .toList());
  }

  /// A value in the file, which is null if it is missing, and the path that leads to it.
  private record Field(Path file, String path, @Nullable Object value) {
    void require(boolean holds, String expected) {
      if (!holds) {
        throw wrong(expected);
      }
    }

    KindredException wrong(String expected) {
      return new KindredException(
          file + ": " + path + (value == null ? " is missing, and" : "") + " must be " + expected);
    }

    Map<?, ?> fields() {
      if (value instanceof Map<?, ?> fields) {
        return fields;
      }
      throw wrong("an object");
    }

    Field get(String name) {
      return new Field(file, path.isEmpty() ? name : path + "." + name, fields().get(name));
    }

    <T> List<T> list(Function<Field, T> reader) {
      if (!(value instanceof List<?> items)) {
        throw wrong("a list");
      }
      return IntStream.range(0, items.size())
          .mapToObj(
              place -> reader.apply(new Field(file, path + "[" + place + "]", items.get(place))))
          .toList();
    }

    <T> List<T> list(int length, Function<Field, T> reader) {
      require(value instanceof List<?> items && items.size() == length, "a list of " + length);
      return list(reader);
    }

    String name() {
      if (value instanceof String name && !name.isEmpty()) {
        return name;
      }
      throw wrong("a name");
    }

    boolean truth() {
      require(value instanceof Boolean, "true or false");
      return Objects.equals(value, true);
    }

    long count() {
      return count(0, Long.MAX_VALUE);
    }

    long count(long least, long most) {
      if (value instanceof Long count && count >= least && count <= most) {
        return count;
      }
      throw wrong(
          "a whole number from " + least + (most == Long.MAX_VALUE ? " up" : " to " + most));
    }

    int place(List<?> among) {
      return (int) count(0, among.size() - 1L);
    }
  }
}
