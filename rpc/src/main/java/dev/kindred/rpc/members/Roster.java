package dev.kindred.rpc.members;

import dev.kindred.rpc.wire.Decoder;
import dev.kindred.rpc.wire.Encoder;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/// The nodes that belong to a cluster, whether they run or not. Majorities are counted among them.
///
/// A change takes two steps, and between them a majority is one of both the old members and the
/// new. So those who have heard of the change and those who have not can never both have one.
///
/// @param epoch counts the steps
/// @param members the name of each identity
/// @param former the members before a change that is under way, or none
public record Roster(
    long epoch, SortedMap<String, String> members, SortedMap<String, String> former) {
  /// That of a node which has never been in a cluster.
  public static final Roster NONE = new Roster(0, new TreeMap<>(), new TreeMap<>());

  public boolean isChanging() {
    return !former.isEmpty();
  }

  /// The first step to other members.
  public Roster changingTo(SortedMap<String, String> next) {
    return new Roster(epoch + 1, next, members);
  }

  /// A step to some members, after which no others count.
  public Roster settledOn(SortedMap<String, String> next) {
    return new Roster(epoch + 1, next, new TreeMap<>());
  }

  /// Whether this replaces another. Two that were made apart are put in an arbitrary order.
  public boolean isNewerThan(Roster other) {
    return epoch == other.epoch
        ? !equals(other) && toString().compareTo(other.toString()) > 0
        : epoch > other.epoch;
  }

  /// Whether some identities are a majority.
  public boolean hasMajority(Set<String> present) {
    return 2 * count(members, present) > members.size()
        && (!isChanging() || 2 * count(former, present) > former.size());
  }

  /// Whether every majority includes one of some identities. Half of the members are enough.
  public boolean meetsEveryMajority(Set<String> present) {
    return !members.isEmpty()
        && 2 * count(members, present) >= members.size()
        && 2 * count(former, present) >= former.size();
  }

  /// Whether some identities are the one side of a split that the others are to join.
  boolean isLedBy(Set<String> present) {
    int surplus = 2 * count(members, present) - members.size();
    return members.isEmpty()
        || surplus > 0
        || (surplus == 0 && present.contains(members.firstKey()));
  }

  /// The names of the members that are not among some identities.
  public List<String> namesWithout(Set<String> present) {
    return Stream.of(members, former)
        .flatMap(each -> each.entrySet().stream())
        .filter(member -> !present.contains(member.getKey()))
        .map(Map.Entry::getValue)
        .distinct()
        .sorted()
        .toList();
  }

  /// Says that some identities are too few, and who is missing.
  public String shortage(Set<String> present) {
    return "Only %d of the cluster's %d members can be reached, and not %s"
        .formatted(
            count(members, present), members.size(), String.join(", ", namesWithout(present)));
  }

  private static int count(Map<String, String> some, Set<String> present) {
    int count = 0;
    for (String identity : some.keySet()) {
      count += present.contains(identity) ? 1 : 0;
    }
    return count;
  }

  public void write(Encoder out) {
    out.number(epoch);
    for (Map<String, String> each : List.of(members, former)) {
      out.each(each.entrySet(), member -> out.text(member.getKey()).text(member.getValue()));
    }
  }

  public static Roster read(Decoder in) {
    return new Roster(in.number(), readNames(in), readNames(in));
  }

  private static SortedMap<String, String> readNames(Decoder in) {
    SortedMap<String, String> names = new TreeMap<>();
    for (long left = in.number(); left > 0; left--) {
      names.put(in.text(), in.text());
    }
    return names;
  }
}
