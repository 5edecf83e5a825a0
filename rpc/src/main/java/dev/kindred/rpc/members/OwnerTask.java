package dev.kindred.rpc.members;

import dev.kindred.engine.QueryControl;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.ignite.Ignite;
import org.apache.ignite.cluster.ClusterNode;
import org.apache.ignite.compute.ComputeJob;
import org.apache.ignite.compute.ComputeJobAdapter;
import org.apache.ignite.compute.ComputeJobResult;
import org.apache.ignite.compute.ComputeJobResultPolicy;
import org.apache.ignite.compute.ComputeTaskAdapter;
import org.apache.ignite.resources.IgniteInstanceResource;
import org.jspecify.annotations.Nullable;

/// The one kind of task that nodes send each other: bytes for a member's [Membership.Jobs].
public final class OwnerTask extends ComputeTaskAdapter<byte[], byte[]> {
  private static final long serialVersionUID = 1;

  @Override
  public Map<? extends ComputeJob, ClusterNode> map(
      List<ClusterNode> nodes, byte @Nullable [] request) {
    return Map.of(new Job(Objects.requireNonNull(request)), nodes.getFirst());
  }

  /// Whoever sent the task knows which other member has the partitions, and Ignite does not.
  @Override
  public ComputeJobResultPolicy result(ComputeJobResult result, List<ComputeJobResult> received) {
    if (result.getException() != null) {
      throw result.getException();
    }
    return ComputeJobResultPolicy.REDUCE;
  }

  @Override
  public byte[] reduce(List<ComputeJobResult> results) {
    return results.getFirst().getData();
  }

  /// A request on its way, and then at work.
  @SuppressWarnings("NullAway.Init") // Ignite sets the field.
  public static final class Job extends ComputeJobAdapter {
    private static final long serialVersionUID = 1;

    private final byte[] request;
    @IgniteInstanceResource private transient Ignite ignite;
    private transient volatile @Nullable QueryControl control;

    Job(byte[] request) {
      this.request = request;
    }

    @Override
    public byte[] execute() {
      QueryControl own = new QueryControl();
      control = own;
      if (isCancelled()) {
        own.cancel();
      }
      return Membership.jobsOf(ignite).run(request, own);
    }

    @Override
    public void cancel() {
      super.cancel();
      Optional.ofNullable(control).ifPresent(QueryControl::cancel);
    }
  }
}
