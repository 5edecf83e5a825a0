package dev.kindred.rpc;

import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.CostTerm;
import dev.kindred.costmodel.Operator;
import dev.kindred.rpc.wire.Decoder;
import dev.kindred.rpc.wire.Encoder;
import dev.kindred.store.file.Disk;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/// Answers the [Call]s that reach a node.
final class Service implements AutoCloseable {
  private final Shelf shelf;
  private final Generations generations;
  private final LongSupplier decidedBy;
  private final Consumer<Coefficients> prices;

  /// Where calls wait for the disk, which an event loop must not.
  private final ExecutorService files =
      Executors.newFixedThreadPool(
          4, Thread.ofPlatform().name("kindred-files-", 1).daemon().factory());

  Service(
      Shelf shelf, Generations generations, LongSupplier decidedBy, Consumer<Coefficients> prices) {
    this.shelf = shelf;
    this.generations = generations;
    this.decidedBy = decidedBy;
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
            throw Disk.failure("use", shelf.directory(), e);
          }
        },
        call == Call.READ || call == Call.STATUS ? Runnable::run : files);
  }

  private Encoder answer(Call call, long generation, Decoder in) throws IOException {
    Encoder out = new Encoder();
    switch (call) {
      case READ -> answer(Read.read(in), shelf.held(generation), out);
      case STATUS -> {
        // These are read in this order, so that what is held is no older than the decision to keep
        // it.
        long topology = decidedBy.getAsLong();
        Map<Long, BitSet> held = new HashMap<>();
        shelf.generations().forEach((number, each) -> held.put(number, each.numbers()));
        new Status(topology, generations.version(), generations.oldest(), shelf.bytes(), held)
            .write(out);
      }
      case PUT -> shelf.write(generation, in.count(), in.number(), in.bytes());
      case GET -> {
        byte[] chunk = shelf.read(generation, in.count(), in.number());
        out.bytes(chunk, chunk.length);
      }
      case SERVE -> generations.serve(generation);
      case ABANDON -> generations.drop(generation);
      case PRICES ->
          prices.accept(
              new Coefficients(
                  in.each(() -> reals(in)).toArray(double[][]::new), reals(in)[0], reals(in)[0]));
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
  }
}
