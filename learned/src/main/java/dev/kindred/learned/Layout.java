package dev.kindred.learned;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/// The network's shape, and where each of its parts lies in one array of weights. Training and
/// planning share it. The labels' embeddings come last, [#LABEL_WIDTH] numbers for each.
public final class Layout {
  public static final int WIDTH = 32;
  public static final int LABEL_WIDTH = 8;
  public static final int KEY_WIDTH = 8;
  public static final int HEADS = 2;

  /// A vertex attends to the arcs that leave it, those that enter it, and those that face it.
  public static final int GROUPS = 3;

  public static final int STATE_WIDTH = WIDTH + Features.OF_STATE;
  public static final float LEAK = 0.2f;

  /// Keeps a sum over many vertices near one.
  public static final float POOLING_SCALE = 1f / 64;

  /// Brings the difference between a step's two states to about the size of a state.
  public static final float STEP_SCALE = 8;

  /// An affine map: a row of weights for each input, and then one of biases.
  public record Dense(int index, int offset, int inputs, int outputs) {
    public int biases() {
      return offset + inputs * outputs;
    }

    public int end() {
      return biases() + outputs;
    }
  }

  /// One layer of TriAT, the encoder.
  ///
  /// @param vertex gives five vectors of a vertex: what it keeps, what it sends to the subjects and
  ///   to the objects of its arcs, and its shares of an arc's vector as subject and as object
  /// @param arc gives the rest of an arc's vector
  /// @param vertexScores with `arcScores`, gives the attention of each group and head
  public record Layer(Dense vertex, Dense arc, Dense vertexScores, Dense arcScores) {}

  /// Gives one logarithm, in [Features#LOG_UNIT]s.
  public record Head(Dense hidden, Dense output) {}

  public final Dense input;
  public final List<Layer> layers;
  public final Dense keys;
  public final Head rows;
  public final Head cost;
  public final Head leastCost;

  private final List<Dense> all = new ArrayList<>();

  public Layout() {
    input = dense(Features.OF_VERTEX + LABEL_WIDTH, WIDTH);
    layers = List.of(layer(), layer());
    keys = dense(WIDTH, 2 * KEY_WIDTH);
    rows = head(STATE_WIDTH);
    cost = head(2 * STATE_WIDTH);
    leastCost = head(STATE_WIDTH);
  }

  /// The maps, in the order of their indexes.
  public List<Dense> maps() {
    return List.copyOf(all);
  }

  /// Where the embeddings start.
  public int embeddings() {
    return all.getLast().end();
  }

  /// The number of weights for some labels, and the one row that all others share.
  public int weights(int labels) {
    return embeddings() + (labels + 1) * LABEL_WIDTH;
  }

  /// A label's row among the embeddings of some ascending ones, or row zero if it has none.
  public static int rowOf(long label, long[] labels) {
    return Math.max(0, Arrays.binarySearch(labels, label) + 1);
  }

  /// Weights from which training can start.
  public float[] randomWeights(int labels, RandomGenerator random) {
    float[] weights = new float[weights(labels)];
    for (Dense map : all) {
      double spread = (map.outputs() == 1 ? 0.1 : 0.7) / Math.sqrt(map.inputs());
      for (int place = map.offset(); place < map.biases(); place++) {
        weights[place] = (float) random.nextGaussian(0, spread);
      }
    }
    // So that all vertices weigh about the same at first.
    Arrays.fill(weights, keys.biases(), keys.end(), 1);
    return weights;
  }

  private Layer layer() {
    return new Layer(
        dense(WIDTH, 5 * WIDTH),
        dense(Features.OF_ARC + LABEL_WIDTH, WIDTH),
        dense(WIDTH, GROUPS * HEADS),
        dense(WIDTH, GROUPS * HEADS));
  }

  private Head head(int inputs) {
    return new Head(dense(inputs, WIDTH), dense(WIDTH, 1));
  }

  private Dense dense(int inputs, int outputs) {
    all.add(new Dense(all.size(), all.isEmpty() ? 0 : embeddings(), inputs, outputs));
    return all.getLast();
  }
}
