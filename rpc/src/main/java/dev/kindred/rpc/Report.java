package dev.kindred.rpc;

import com.google.gson.Gson;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// The cluster, as one node sees it.
///
/// @param missing the partitions of which no member that answers has a copy
/// @param moving the copies that are not yet, or no longer, where they belong
/// @param term counts the times that a writer or a publish has taken charge
/// @param version the newest that any member has. Each commit adds one.
/// @param writer the URL of the last writer, if that is known, and otherwise empty. It is null if
///   what is served came from `kindred publish`.
/// @param trouble why this node refuses queries, or this writer writes
/// @param absent the remembered members that are not in the cluster now
/// @param writerAnswers whether the writer is heard now
public record Report(
    long generation,
    long triples,
    int partitions,
    int backups,
    List<Integer> missing,
    long moving,
    List<Member> members,
    long term,
    long version,
    @Nullable String writer,
    @Nullable String trouble,
    List<String> absent,
    boolean writerAnswers) {
  /// That of a cluster which has not been reached.
  public static final Report NONE =
      new Report(0, 0, 0, 0, List.of(), 0, List.of(), 0, 0, null, null, List.of(), false);

  /// One member.
  ///
  /// @param version the one that it serves
  /// @param lag the commits by which that is behind the newest
  /// @param url where it serves HTTP, or nothing if it does not yet
  /// @param dataHost with `dataPort`, where it takes the calls of other nodes and of the writer
  public record Member(
      String name,
      boolean answers,
      long generation,
      int partitions,
      long bytes,
      long version,
      long lag,
      String url,
      String dataHost,
      int dataPort) {
    private Member silent() {
      return new Member(
          name, false, generation, partitions, bytes, version, lag, url, dataHost, dataPort);
    }
  }

  /// This report as the writer gives it. One that hears no node has only an old report.
  Report ofWriter(String url, @Nullable String refusal, boolean isFresh) {
    return new Report(
        generation,
        triples,
        partitions,
        backups,
        missing,
        moving,
        isFresh ? members : members.stream().map(Member::silent).toList(),
        term,
        version,
        url,
        refusal,
        absent,
        true);
  }

  public String toJson() {
    return new Gson().toJson(this);
  }

  /// Reads what [#toJson] gives, or release 1 gave, which lacks the later fields.
  static Report parse(String json) {
    return Objects.requireNonNull(new Gson().fromJson(json, Report.class));
  }
}
