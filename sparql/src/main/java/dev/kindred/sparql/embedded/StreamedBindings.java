package dev.kindred.sparql.embedded;

import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.jena.atlas.io.IndentedWriter;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.iterator.QueryIteratorBase;
import org.apache.jena.sparql.serializer.SerializationContext;
import org.jspecify.annotations.Nullable;

/// A query's rows as Jena's iterator. The running query does not refer to it, so the query can be
/// stopped once the program has dropped it.
final class StreamedBindings extends QueryIteratorBase {
  private final RowChannel channel;
  private final Cleaner.Cleanable stop;

  StreamedBindings(RowChannel channel, @Nullable AtomicBoolean cancelSignal) {
    super(cancelSignal);
    this.channel = channel;
    this.stop = Lease.ABANDONED.register(this, () -> channel.stop("The query has been closed"));
  }

  @Override
  protected boolean hasNextBinding() {
    try {
      return channel.hasNext();
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  @Override
  protected Binding moveToNextBinding() {
    try {
      return channel.next();
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  @Override
  protected void closeIterator() {
    stop.clean();
  }

  @Override
  protected void requestCancel() {
    channel.control().cancel();
  }

  @Override
  public void output(IndentedWriter writer, SerializationContext context) {
    writer.print("Kindred");
  }
}
