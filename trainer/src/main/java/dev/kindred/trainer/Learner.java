package dev.kindred.trainer;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.nn.Activation;
import ai.djl.training.GradientCollector;
import ai.djl.training.optimizer.Optimizer;
import dev.kindred.learned.Layout;
import dev.kindred.learned.Network;
import dev.kindred.store.KindredException;
import java.util.Objects;
import java.util.SplittableRandom;

/// Fits one network's weights with AdamW. [DjlSettings] must have been applied.
final class Learner implements AutoCloseable {
  // The paper's weights of the three tasks.
  private static final float ROWS_WEIGHT = 0.4f;
  private static final float COST_WEIGHT = 0.3f;
  private static final float LEAST_COST_WEIGHT = 0.3f;

  /// An order rests on differences between states of one size, which are small beside those between
  /// patterns. So errors in them count this much more.
  private static final float CONTRAST_WEIGHT = 8f;

  private static final float FIRST_RATE = 0.004f;
  private static final float WEIGHT_DECAY = 0.05f;

  final Network.Variant variant;
  private final long[] labels;
  private final NDManager manager = NDManager.newBaseManager();
  private final NDArray weights;
  private final Optimizer optimizer;
  private float rate;

  Learner(Network.Variant variant, long[] labels, SplittableRandom random) {
    this.variant = variant;
    this.labels = labels;
    this.weights = manager.create(new Layout().randomWeights(labels.length, random));
    weights.setRequiresGradient(true);
    this.optimizer =
        Optimizer.adamW()
            .optLearningRateTracker((_, _) -> rate)
            .optWeightDecays(WEIGHT_DECAY)
            .build();
  }

  /// Loads PyTorch, so that a machine that cannot run it fails before any long work.
  static void loadLibrary() {
    try {
      NDManager.newBaseManager().close();
    } catch (RuntimeException | LinkageError e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new KindredException(
          "Cannot start PyTorch: "
              + cause.getMessage()
              + ". The trainer must be built for this platform, and needs 450 MB in DJL_CACHE_DIR (~/.djl.ai)",
          e);
    }
  }

  /// Takes one step, and returns the loss before it.
  ///
  /// @param progress the share of all training that is done, with which the steps get smaller
  float learn(Minibatch batch, double progress) {
    rate = (float) (FIRST_RATE * (1.02 - progress));
    try (NDManager scope = manager.newSubManager()) {
      weights.tempAttach(scope);
      NDArray loss;
      try (GradientCollector gradients = manager.getEngine().newGradientCollector()) {
        loss = loss(new TensorNetwork(weights, batch, scope), batch);
        gradients.backward(loss);
      }
      if (!Float.isFinite(loss.getFloat())) {
        throw new KindredException("Training diverged, and nothing was saved. Try another --seed");
      }
      optimizer.update("weights", weights, weights.getGradient());
      return loss.getFloat();
    }
  }

  Network network() {
    return new Network(variant, labels, weights.toFloatArray());
  }

  private NDArray loss(TensorNetwork network, Minibatch batch) {
    TensorNetwork.Predictions predicted = network.predict(variant);
    NDArray rows = meanSquare(predicted.rows().sub(network.tensor(batch.rows, Minibatch.COUNTED)));
    NDArray costs = error(network, predicted.costs(), batch.costs);
    NDArray loss =
        rows.mul(network.constant(ROWS_WEIGHT)).add(costs.mul(network.constant(COST_WEIGHT)));
    if (variant == Network.Variant.NO_LEAST_COST) {
      return loss;
    }
    NDArray leastCosts = error(network, predicted.leastCosts(), batch.leastCosts);
    // The constraint: a state cannot cost less than the cheapest step into it.
    NDArray violations =
        Activation.relu(predicted.costs().sub(predicted.leastCosts()))
            .mul(network.tensor(batch.cheapest, Minibatch.STEPS));
    return loss.add(leastCosts.mul(network.constant(LEAST_COST_WEIGHT)))
        .add(meanSquare(violations));
  }

  private static NDArray error(TensorNetwork network, NDArray predicted, float[] measured) {
    NDArray errors =
        predicted.sub(network.tensor(measured, Minibatch.STEPS)).reshape(-1, Minibatch.GROUP_SIZE);
    NDArray contrasts = errors.sub(errors.mean(new int[] {1}, true));
    return meanSquare(errors).add(meanSquare(contrasts).mul(network.constant(CONTRAST_WEIGHT)));
  }

  private static NDArray meanSquare(NDArray values) {
    return values.mul(values).mean();
  }

  @Override
  public void close() {
    manager.close();
  }
}
