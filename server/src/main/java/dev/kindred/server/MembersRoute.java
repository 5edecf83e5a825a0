package dev.kindred.server;

import com.google.gson.Gson;
import dev.kindred.rpc.ClusterRole;
import dev.kindred.rpc.Report;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.Route;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Gives the console the cluster as this server last saw it, or no content outside a cluster.
/// Whoever may read `/metrics` may read this, so it leaves out how the writer reaches the members.
record MembersRoute(@Nullable ClusterRole role) implements Route {
  static final String PATH = "/members";

  private record View(
      long generation,
      long version,
      long triples,
      int partitions,
      int backups,
      List<Integer> missing,
      long moving,
      List<Member> members,
      List<String> absent,
      @Nullable String writer,
      boolean writerAnswers,
      @Nullable String trouble) {
    View(Report report) {
      this(
          report.generation(),
          report.version(),
          report.triples(),
          report.partitions(),
          report.backups(),
          report.missing(),
          report.moving(),
          report.members().stream().map(Member::new).toList(),
          report.absent(),
          report.writer(),
          report.writerAnswers(),
          report.trouble());
    }
  }

  private record Member(
      String name,
      boolean answers,
      long generation,
      long version,
      long lag,
      int partitions,
      long bytes) {
    Member(Report.Member member) {
      this(
          member.name(),
          member.answers(),
          member.generation(),
          member.version(),
          member.lag(),
          member.partitions(),
          member.bytes());
    }
  }

  @Override
  public List<HttpMethod> methods() {
    return List.of(HttpMethod.GET, HttpMethod.HEAD);
  }

  @Override
  public void handle(Exchange exchange) {
    exchange.setHeader(HttpHeaderNames.CACHE_CONTROL, "no-store");
    if (role == null) {
      exchange.replyEmpty(HttpResponseStatus.NO_CONTENT);
    } else {
      exchange.reply(
          HttpResponseStatus.OK,
          "application/json",
          new Gson().toJson(new View(role.lastReport())));
    }
  }
}
