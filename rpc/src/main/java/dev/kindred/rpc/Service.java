package dev.kindred.rpc;

import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.CostTerm;
import dev.kindred.costmodel.Operator;
import dev.kindred.rpc.members.Roster;
import dev.kindred.rpc.replica.Edition;
import dev.kindred.rpc.replica.Heartbeat;
import dev.kindred.rpc.replica.Journal;
import dev.kindred.rpc.wire.Call;
import dev.kindred.rpc.wire.Decoder;
import dev.kindred.rpc.wire.Encoder;
import dev.kindred.store.KindredException;
import dev.kindred.store.file.Disk;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/// Answers the [Call]s that reach a node.
final class Service implements AutoCloseable {
  private final Holdings own;
  private final Supplier<Status> status;
  private final Supplier<Report> report;
  private final Consumer<Coefficients> prices;

  /// Where calls wait for the disk, which an event loop must not.
  private final ExecutorService files =
      Executors.newFixedThreadPool(
          4, Thread.ofPlatform().name("kindred-files-", 1).daemon().factory());

  /// Commits have a thread of their own, so that they never wait behind partitions.
  private final ExecutorService commits =
      Executors.newSingleThreadExecutor(
          Thread.ofPlatform().name("kindred-commits").daemon().factory());

  Service(
      Holdings own,
      Supplier<Status> status,
      Supplier<Report> report,
      Consumer<Coefficients> prices) {
    this.own = own;
    this.status = status;
    this.report = report;
    this.prices = prices;
  }

  CompletableFuture<byte[]> answer(byte[] message) {
    Decoder in = new Decoder(message);
    Call call = in.choice(Call.values());
    return CompletableFuture.supplyAsync(
        () -> {
          try {
            return answer(call, in.number(), in).toBytes();
          } catch (IOException e) {
            throw Disk.failure("use", own.shelf().directory(), e);
          }
        },
        switch (call) {
          case READ, STATUS, STANDING -> Runnable::run;
          case APPEND, CLAIM -> commits;
          case PUT, GET, ABANDON, PRICES, JOURNAL, ROSTER, REPORT -> files;
        });
  }

  private Encoder answer(Call call, long generation, Decoder in) throws IOException {
    Encoder out = new Encoder();
    switch (call) {
      case READ -> answer(Read.read(in), own.shelf().held(generation), out);
      case STATUS -> status.get().write(out);
      case PUT -> own.shelf().write(generation, in.count(), in.number(), in.bytes());
      case GET -> {
        byte[] chunk = own.shelf().read(generation, in.count(), in.number());
        out.bytes(chunk, chunk.length);
      }
      case ABANDON -> own.drop(generation);
      case PRICES ->
          prices.accept(
              new Coefficients(
                  in.each(() -> reals(in)).toArray(double[][]::new), reals(in)[0], reals(in)[0]));
      case STANDING -> {
        in.each(() -> Heartbeat.read(in)).forEach(own.allegiance()::hear);
        own.standing().write(out);
      }
      case CLAIM -> {
        Heartbeat claim = Heartbeat.read(in);
        out.flag(claim.term() > own.term() && own.allegiance().grant(claim));
        own.standing().write(out);
      }
      case APPEND -> {
        Journal.Piece piece = Journal.Piece.read(in);
        if (piece.edition().first().term() < own.term()) {
          throw new KindredException("it has taken another writer");
        }
        out.number(own.replica().take(piece));
        own.standing().write(out);
      }
      case JOURNAL -> own.replica().piece(Edition.read(in), in.count()).write(out);
      case ROSTER -> own.allegiance().adopt(Roster.read(in));
      case REPORT -> out.text(report.get().toJson());
    }
    return out;
  }

  static Encoder prices(Coefficients coefficients) {
    Encoder out = Call.PRICES.about(0);
    Consumer<DoubleStream> reals =
        values -> out.numbers(values.mapToLong(Double::doubleToLongBits).toArray());
    out.each(
        List.of(Operator.values()),
        operator ->
            reals.accept(
                Stream.of(CostTerm.values())
                    .mapToDouble(term -> coefficients.price(operator, term))));
    reals.accept(DoubleStream.of(coefficients.threadGain()));
    reals.accept(DoubleStream.of(coefficients.handOffNanos()));
    return out;
  }

  private static double[] reals(Decoder in) {
    return Arrays.stream(in.numbers()).mapToDouble(Double::longBitsToDouble).toArray();
  }

  private static <T> void answer(Read<T> read, Shelf.Held held, Encoder out) {
    read.writeAnswer(read.answer(held), out);
  }

  @Override
  public void close() {
    files.close();
    commits.close();
  }
}
