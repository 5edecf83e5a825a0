package dev.kindred.rpc.replica;

import dev.kindred.rpc.members.Roster;
import dev.kindred.rpc.wire.Decoder;
import dev.kindred.rpc.wire.Encoder;
import java.util.Collection;
import java.util.Comparator;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// How far a node has come, which it says in most of its replies.
///
/// @param logged the newest version on its disk
/// @param served the version that its new queries read
/// @param isCurrent whether its lease holds, so that it answers queries
/// @param term the latest that it has granted or has a version of
/// @param writer the one that it hears
public record Standing(
    String identity,
    Edition edition,
    Version logged,
    Version served,
    boolean isCurrent,
    long term,
    Roster roster,
    @Nullable Heartbeat writer) {
  public static final Standing UNKNOWN =
      new Standing(
          "",
          Edition.published(Version.NONE, 0),
          Version.NONE,
          Version.NONE,
          false,
          0,
          Roster.NONE,
          null);

  /// The standing of whichever of some nodes has come furthest.
  public static Standing furthest(Collection<Standing> all) {
    return all.stream().max(Comparator.comparing(Standing::logged)).orElse(UNKNOWN);
  }

  /// The newest roster that some nodes have.
  public static Roster rosterOf(Collection<Standing> all) {
    Roster newest = Roster.NONE;
    for (Standing standing : all) {
      newest = standing.roster.isNewerThan(newest) ? standing.roster : newest;
    }
    return newest;
  }

  /// A term that none of some nodes has granted.
  public static long nextTerm(Collection<Standing> all) {
    return all.stream().mapToLong(Standing::term).max().orElse(0) + 1;
  }

  public static Set<String> identities(Collection<Standing> all, Predicate<Standing> wanted) {
    return all.stream().filter(wanted).map(Standing::identity).collect(Collectors.toSet());
  }

  /// Whether those of some nodes that agree are a majority, by the newest roster among them all.
  public static boolean isMajority(Collection<Standing> all, Predicate<Standing> agrees) {
    return rosterOf(all).hasMajority(identities(all, agrees));
  }

  /// Whether it has a version on its disk, and has promised nothing to a later writer.
  public boolean confirms(Version version, long writerTerm) {
    return term <= writerTerm && !logged.isBefore(version);
  }

  public void write(Encoder out) {
    out.text(identity);
    edition.write(out);
    logged.write(out);
    served.write(out);
    roster.write(out.flag(isCurrent).number(term));
    out.optional(writer, heartbeat -> heartbeat.write(out));
  }

  public static Standing read(Decoder in) {
    return new Standing(
        in.text(),
        Edition.read(in),
        Version.read(in),
        Version.read(in),
        in.flag(),
        in.number(),
        Roster.read(in),
        in.optional(() -> Heartbeat.read(in)));
  }
}
