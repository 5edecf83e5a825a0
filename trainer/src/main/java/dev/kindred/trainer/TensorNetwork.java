package dev.kindred.trainer;

import static dev.kindred.learned.Layout.GROUPS;
import static dev.kindred.learned.Layout.HEADS;
import static dev.kindred.learned.Layout.LABEL_WIDTH;
import static dev.kindred.learned.Layout.WIDTH;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Activation;
import dev.kindred.learned.Features;
import dev.kindred.learned.Layout;
import dev.kindred.learned.Network;
import java.util.stream.LongStream;

/// One forward pass of [Network] on a minibatch, in tensors that PyTorch can differentiate.
final class TensorNetwork {
  /// Added to the score of an arc that a vertex does not attend to.
  private static final float HIDDEN = -1e4f;

  /// Logarithms, by pattern and then by step or counted state.
  record Predictions(NDArray rows, NDArray costs, NDArray leastCosts) {}

  private final Layout layout = new Layout();
  private final NDManager manager;
  private final Minibatch batch;

  /// Each map's weights and then its biases, and last the embeddings.
  private final NDList parts;

  TensorNetwork(NDArray weights, Minibatch batch, NDManager manager) {
    this.manager = manager;
    this.batch = batch;
    this.parts =
        weights.split(
            layout.maps().stream()
                .flatMapToLong(map -> LongStream.of(map.biases(), map.end()))
                .toArray());
  }

  Predictions predict(Network.Variant variant) {
    NDArray vertices = encode(variant);
    NDList keys = apply(layout.keys, vertices).split(2, 2);
    NDArray attention =
        keys.get(0).mul(keys.get(1)).sum(new int[] {2}, true).mul(constant(Layout.POOLING_SCALE));
    NDArray numbers = tensor(batch.stateNumbers, Minibatch.STATES, Features.OF_STATE);
    NDList states =
        tensor(batch.members, Minibatch.STATES, batch.vertices)
            .matMul(vertices.mul(attention))
            .concat(numbers, 2)
            .split(new long[] {Minibatch.STEPS, 2 * Minibatch.STEPS}, 1);
    NDArray from = states.get(0);
    NDArray to = states.get(1);
    NDArray guess = numbers.get(":, {}:, {}", 2 * Minibatch.STEPS, Features.GUESSED_ROWS);
    return new Predictions(
        predict(layout.rows, states.get(2)).add(guess.mul(constant(Features.LOG_UNIT))),
        predict(layout.cost, from.concat(to.sub(from).mul(constant(Layout.STEP_SCALE)), 2)),
        predict(layout.leastCost, to));
  }

  private NDArray encode(Network.Variant variant) {
    NDArray vertices =
        Activation.relu(
            apply(layout.input, labelled(batch.vertexNumbers, batch.vertexRows, batch.vertices)));
    NDArray arcInputs = labelled(batch.arcNumbers, batch.arcRows, batch.arcs);
    NDArray mask = tensor(batch.incidence, GROUPS, 1, batch.vertices, batch.arcs);
    NDArray subjects = mask.get(":, 0, 0").swapAxes(1, 2);
    NDArray objects = mask.get(":, 1, 0").swapAxes(1, 2);
    NDArray hiding = mask.neg().add(1).mul(constant(HIDDEN));
    float triangles = variant == Network.Variant.NO_TRIANGLES ? 0 : 1;
    NDArray attends =
        mask.sum(new int[] {4}, true)
            .clip(0, 1)
            .mul(manager.create(new float[] {1, 1, triangles}, new Shape(GROUPS, 1, 1, 1)));
    for (Layout.Layer layer : layout.layers) {
      NDList own = apply(layer.vertex(), vertices).split(5, 2);
      NDArray arcs =
          apply(layer.arc(), arcInputs)
              .add(subjects.matMul(own.get(3)))
              .add(objects.matMul(own.get(4)));
      NDArray messages =
          NDArrays.stack(
                  new NDList(objects.matMul(own.get(1)), subjects.matMul(own.get(2)), arcs), 1)
              .reshape(batch.patterns, GROUPS, batch.arcs, HEADS, WIDTH / HEADS)
              .swapAxes(2, 3);
      NDArray scores =
          apply(layer.vertexScores(), vertices)
              .swapAxes(1, 2)
              .reshape(batch.patterns, GROUPS, HEADS, batch.vertices, 1)
              .add(
                  apply(layer.arcScores(), arcs)
                      .swapAxes(1, 2)
                      .reshape(batch.patterns, GROUPS, HEADS, 1, batch.arcs));
      NDArray received =
          Activation.leakyRelu(scores, Layout.LEAK)
              .add(hiding)
              .softmax(4)
              .matMul(messages)
              .mul(attends)
              .sum(new int[] {1})
              .swapAxes(1, 2)
              .reshape(batch.patterns, batch.vertices, WIDTH);
      vertices = Activation.relu(own.get(0).add(received));
    }
    return vertices;
  }

  private NDArray labelled(float[] numbers, long[] rows, int count) {
    NDArray places =
        manager.create(rows, new Shape(rows.length, 1)).broadcast(rows.length, LABEL_WIDTH);
    NDArray embeddings = parts.getLast().reshape(-1, LABEL_WIDTH).gather(places, 0);
    return tensor(numbers, count, numbers.length / rows.length)
        .concat(embeddings.reshape(batch.patterns, count, LABEL_WIDTH), 2);
  }

  private NDArray predict(Layout.Head head, NDArray input) {
    return apply(head.output(), Activation.relu(apply(head.hidden(), input)))
        .squeeze(2)
        .mul(constant(Features.LOG_UNIT));
  }

  private NDArray apply(Layout.Dense map, NDArray input) {
    return input
        .matMul(parts.get(2 * map.index()).reshape(map.inputs(), map.outputs()))
        .add(parts.get(2 * map.index() + 1));
  }

  /// A factor that lasts until the gradients are known. DJL's own methods for numbers, `square`
  /// among them, give up their operand's memory at once, and the backward pass then reads what
  /// replaced it.
  NDArray constant(float value) {
    return manager.create(value);
  }

  /// A tensor with a shape for each pattern.
  NDArray tensor(float[] values, long... shape) {
    return manager.create(values, new Shape(batch.patterns).add(shape));
  }
}
