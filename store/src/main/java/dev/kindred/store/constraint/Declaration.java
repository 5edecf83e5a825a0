package dev.kindred.store.constraint;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.KindredException;
import dev.kindred.store.graph.Metadata;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.stream.Stream;

/// A constraint or an index, as the store's [Metadata] keeps it. An index other than a
/// [Sort#FULLTEXT] one is only remembered, since all predicates are indexed.
///
/// @param onEdges whether its owners are predicates, and not classes
/// @param owners none for a [Sort#LOOKUP], any number for a [Sort#FULLTEXT], and otherwise one
public record Declaration(
    String name, Sort sort, boolean onEdges, List<Name> owners, List<Name> keys) {
  private static final String CONSTRAINT = "constraint/";
  private static final String INDEX = "index/";

  /// Three sorts of constraint, and five of index.
  public enum Sort {
    /// No two members that have all the keys have equal values under them.
    UNIQUE,
    /// Every member has all the keys.
    EXISTENCE,
    /// Both of those.
    KEY,
    RANGE,
    TEXT,
    POINT,
    LOOKUP,
    FULLTEXT;

    public boolean isConstraint() {
      return isUnique() || this == EXISTENCE;
    }

    public boolean isUnique() {
      return this == UNIQUE || this == KEY;
    }
  }

  /// The constraints and indexes, in order of name.
  public static List<Declaration> all(Metadata metadata) {
    return Stream.concat(constraints(metadata).stream(), read(metadata, INDEX).stream())
        .sorted(Comparator.comparing(Declaration::name))
        .toList();
  }

  public static boolean hasConstraints(Metadata metadata) {
    return !metadata.entries().isEmpty() && !entries(metadata, CONSTRAINT).isEmpty();
  }

  static List<Declaration> constraints(Metadata metadata) {
    return read(metadata, CONSTRAINT);
  }

  /// The name of its entry in the metadata.
  public String entryName() {
    return (sort.isConstraint() ? CONSTRAINT : INDEX) + name;
  }

  /// The value of that entry.
  public String entryValue() {
    StringBuilder text =
        new StringBuilder(sort.name().toLowerCase(Locale.ROOT))
            .append(onEdges ? " edges" : " vertices");
    if (owners.size() > 1) {
      text.append(' ').append(owners.size());
    }
    for (Name each : Stream.concat(owners.stream(), keys.stream()).toList()) {
      text.append('\n').append(each.iri());
      if (each.local() != null) {
        text.append(' ').append(URLEncoder.encode(each.local(), UTF_8));
      }
    }
    return text.toString();
  }

  /// The keys as a user wrote them.
  public List<String> keyNames() {
    return keys.stream().map(Name::written).toList();
  }

  /// The classes or predicates as a user wrote them.
  public List<String> ownerNames() {
    return owners.stream().map(Name::written).toList();
  }

  /// The class or predicate of a constraint.
  public Name owner() {
    return owners.getFirst();
  }

  private static SortedMap<String, String> entries(Metadata metadata, String start) {
    return metadata.entries().subMap(start, start.replace('/', '0'));
  }

  private static List<Declaration> read(Metadata metadata, String start) {
    return entries(metadata, start).entrySet().stream()
        .map(entry -> parse(entry.getKey().substring(start.length()), entry.getValue()))
        .toList();
  }

  private static Declaration parse(String name, String text) {
    String[] head = text.lines().findFirst().orElse("").split(" ", 3);
    Sort sort =
        Arrays.stream(Sort.values())
            .filter(each -> head.length > 1 && each.name().equalsIgnoreCase(head[0]))
            .findFirst()
            .orElseThrow(
                () ->
                    new KindredException(
                        "The constraint or index `" + name + "` needs a newer release of Kindred"));
    List<Name> names =
        text.lines()
            .skip(1)
            .map(line -> line.split(" ", 2))
            .map(
                words ->
                    new Name(
                        words[0], words.length < 2 ? null : URLDecoder.decode(words[1], UTF_8)))
            .toList();
    int owners = head.length > 2 ? Integer.parseInt(head[2]) : Math.min(1, names.size());
    return new Declaration(
        name,
        sort,
        head[1].equals("edges"),
        names.subList(0, owners),
        names.subList(owners, names.size()));
  }
}
