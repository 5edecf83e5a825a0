package dev.kindred.learned;

import static dev.kindred.learned.Layout.HEADS;
import static dev.kindred.learned.Layout.KEY_WIDTH;
import static dev.kindred.learned.Layout.LABEL_WIDTH;
import static dev.kindred.learned.Layout.STATE_WIDTH;
import static dev.kindred.learned.Layout.WIDTH;

import java.util.Arrays;

/// The network's forward pass, in plain Java. Safe for many threads.
public final class Network {
  /// The whole network, or one without a part, to measure what that part is worth.
  public enum Variant {
    WHOLE,
    NO_TRIANGLES,
    NO_LEAST_COST
  }

  final Variant variant;
  final long[] labels;
  final float[] weights;
  private final Layout layout = new Layout();

  /// Each map's rows, as arrays of their own so that the compiler can use vector instructions.
  private final float[][][] maps;

  /// @param labels those that have an embedding, ascending
  /// @param weights as [Layout] places them
  public Network(Variant variant, long[] labels, float[] weights) {
    if (weights.length != layout.weights(labels.length)) {
      throw new IllegalArgumentException("The weights do not fit the network");
    }
    this.variant = variant;
    this.labels = labels;
    this.weights = weights;
    this.maps = new float[layout.maps().size()][][];
    for (Layout.Dense map : layout.maps()) {
      maps[map.index()] = new float[map.inputs() + 1][];
      for (int row = 0; row <= map.inputs(); row++) {
        int start = map.offset() + row * map.outputs();
        maps[map.index()][row] = Arrays.copyOfRange(weights, start, start + map.outputs());
      }
    }
  }

  /// A pattern that has been encoded, of which any state can be asked about. For one thread. States
  /// are given by their vectors, and predictions are natural logarithms.
  public final class Encoding {
    final Features features;

    /// What each vertex adds to a state's vector.
    private final float[][] shares;

    private final float[] hidden = new float[WIDTH];
    private final float[] step = new float[2 * STATE_WIDTH];
    private final float[] output = new float[1];

    private Encoding(Features features, float[][] shares) {
      this.features = features;
      this.shares = shares;
    }

    public float[] vector(long state) {
      float[] vector = new float[STATE_WIDTH];
      for (long rest = state; rest != 0; rest &= rest - 1) {
        addTo(vector, 1, shares[Long.numberOfTrailingZeros(rest)]);
      }
      features.describe(state, vector, WIDTH);
      return vector;
    }

    /// The vector of a state, from that of one that differs from it in one vertex.
    float[] vector(long state, float[] neighbour, int vertex) {
      float[] vector = neighbour.clone();
      addTo(vector, (state >>> vertex & 1) == 0 ? -1 : 1, shares[vertex]);
      features.describe(state, vector, WIDTH);
      return vector;
    }

    public float logRows(float[] state) {
      return predict(layout.rows, state) + Features.LOG_UNIT * state[WIDTH + Features.GUESSED_ROWS];
    }

    /// In microseconds.
    public float logLeastCost(float[] state) {
      return predict(layout.leastCost, state);
    }

    /// In microseconds.
    public float logCost(float[] from, float[] to) {
      for (int place = 0; place < STATE_WIDTH; place++) {
        step[place] = from[place];
        step[STATE_WIDTH + place] = Layout.STEP_SCALE * (to[place] - from[place]);
      }
      return predict(layout.cost, step);
    }

    private float predict(Layout.Head head, float[] input) {
      rectify(apply(head.hidden(), input, hidden));
      return Features.LOG_UNIT * apply(head.output(), hidden, output)[0];
    }
  }

  public Encoding encode(Features features) {
    float[][] vertices = new float[features.size()][];
    for (int vertex = 0; vertex < vertices.length; vertex++) {
      vertices[vertex] =
          rectify(apply(layout.input, labelled(features.numbers[vertex], features.labels[vertex])));
    }
    float[][] arcs = new float[features.arcs.size()][];
    Arrays.setAll(
        arcs, arc -> labelled(features.arcs.get(arc).numbers(), features.arcs.get(arc).label()));
    for (Layout.Layer layer : layout.layers) {
      vertices = update(layer, features, vertices, arcs);
    }
    for (float[] vertex : vertices) {
      float[] keys = apply(layout.keys, vertex);
      float attention = 0;
      for (int place = 0; place < KEY_WIDTH; place++) {
        attention += keys[place] * keys[KEY_WIDTH + place];
      }
      for (int place = 0; place < WIDTH; place++) {
        vertex[place] *= attention * Layout.POOLING_SCALE;
      }
    }
    return new Encoding(features, vertices);
  }

  private float[][] update(
      Layout.Layer layer, Features features, float[][] vertices, float[][] arcInputs) {
    float[][] parts = new float[vertices.length][];
    Arrays.setAll(parts, vertex -> apply(layer.vertex(), vertices[vertex]));
    Attention[] attention = new Attention[vertices.length];
    Arrays.setAll(
        attention, vertex -> new Attention(apply(layer.vertexScores(), vertices[vertex])));
    for (int index = 0; index < arcInputs.length; index++) {
      int subject = features.arcs.get(index).subject();
      int object = features.arcs.get(index).object();
      float[] arc = apply(layer.arc(), arcInputs[index]);
      for (int place = 0; place < WIDTH; place++) {
        arc[place] += parts[subject][3 * WIDTH + place] + parts[object][4 * WIDTH + place];
      }
      float[] scores = apply(layer.arcScores(), arc);
      attention[subject].add(0, scores, parts[object], WIDTH);
      attention[object].add(1, scores, parts[subject], 2 * WIDTH);
      if (variant != Variant.NO_TRIANGLES) {
        long facing = features.neighbours[subject] & features.neighbours[object];
        for (; facing != 0; facing &= facing - 1) {
          attention[Long.numberOfTrailingZeros(facing)].add(2, scores, arc, 0);
        }
      }
    }
    float[][] updated = new float[vertices.length][];
    Arrays.setAll(
        updated, vertex -> rectify(attention[vertex].addTo(Arrays.copyOf(parts[vertex], WIDTH))));
    return updated;
  }

  /// One vertex's means of what it is sent, by group and head, each weighted by a softmax.
  private static final class Attention {
    private static final int HEAD_WIDTH = WIDTH / HEADS;

    private final float[] ownScores;
    private final double[] totals = new double[Layout.GROUPS * HEADS];
    private final double[] sums = new double[Layout.GROUPS * WIDTH];

    Attention(float[] ownScores) {
      this.ownScores = ownScores;
    }

    void add(int group, float[] arcScores, float[] message, int offset) {
      for (int head = 0; head < HEADS; head++) {
        int slot = group * HEADS + head;
        float score = ownScores[slot] + arcScores[slot];
        // Doubles have the range to do without subtracting the largest score.
        double weight = Math.exp(Math.clamp(Math.max(score, Layout.LEAK * score), -300, 300));
        totals[slot] += weight;
        for (int place = 0; place < HEAD_WIDTH; place++) {
          sums[slot * HEAD_WIDTH + place] += weight * message[offset + head * HEAD_WIDTH + place];
        }
      }
    }

    float[] addTo(float[] vector) {
      for (int place = 0; place < sums.length; place++) {
        double total = totals[place / HEAD_WIDTH];
        vector[place % WIDTH] += total == 0 ? 0 : (float) (sums[place] / total);
      }
      return vector;
    }
  }

  private float[] labelled(float[] numbers, long label) {
    float[] input = Arrays.copyOf(numbers, numbers.length + LABEL_WIDTH);
    int start = layout.embeddings() + Layout.rowOf(label, labels) * LABEL_WIDTH;
    System.arraycopy(weights, start, input, numbers.length, LABEL_WIDTH);
    return input;
  }

  private float[] apply(Layout.Dense map, float[] input) {
    return apply(map, input, new float[map.outputs()]);
  }

  private float[] apply(Layout.Dense map, float[] input, float[] output) {
    float[][] rows = maps[map.index()];
    System.arraycopy(rows[input.length], 0, output, 0, output.length);
    int row = 0;
    // Four rows at once, since loops this short spend most of their time starting.
    for (; row + 4 <= input.length; row += 4) {
      float[] first = rows[row];
      float[] second = rows[row + 1];
      float[] third = rows[row + 2];
      float[] fourth = rows[row + 3];
      float a = input[row];
      float b = input[row + 1];
      float c = input[row + 2];
      float d = input[row + 3];
      for (int place = 0; place < output.length; place++) {
        output[place] +=
            a * first[place] + b * second[place] + c * third[place] + d * fourth[place];
      }
    }
    for (; row < input.length; row++) {
      addTo(output, input[row], rows[row]);
    }
    return output;
  }

  private static void addTo(float[] sum, float factor, float[] vector) {
    for (int place = 0; place < vector.length; place++) {
      sum[place] += factor * vector[place];
    }
  }

  private static float[] rectify(float[] vector) {
    for (int place = 0; place < vector.length; place++) {
      vector[place] = Math.max(0, vector[place]);
    }
    return vector;
  }
}
