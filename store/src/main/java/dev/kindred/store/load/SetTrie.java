package dev.kindred.store.load;

import dev.kindred.store.KindredException;
import dev.kindred.store.file.Output;
import dev.kindred.store.file.RecordWriter;
import java.util.stream.IntStream;

/// A set of numbers for each vertex, with equal sets shared. A set is a node: its parent's set and
/// one more element. Node zero is the empty set.
///
/// All the additions of one element must come together. Then a node needs to remember only its
/// newest child, and no hash table is needed.
final class SetTrie {
  private static final int FIELDS = 3;
  private static final int PARENT = 0;
  private static final int ELEMENT = 1;
  private static final int NEWEST_CHILD = 2;

  private final Scratch scratch;
  private final Ints sets;
  private Ints nodes;
  private int nodeCount = 1;
  private int currentElement = -1;

  /// The nodes from this one on hold the current element.
  private int firstCurrentNode;

  SetTrie(Scratch scratch, int vertexCount) {
    this.scratch = scratch;
    sets = Ints.allocate(scratch, vertexCount);
    nodes = Ints.allocate(scratch, 64 * FIELDS);
  }

  void add(int vertex, int element) {
    if (element != currentElement) {
      currentElement = element;
      firstCurrentNode = nodeCount;
    }
    int set = sets.get(vertex);
    if (set < firstCurrentNode) {
      int child = nodes.get((long) set * FIELDS + NEWEST_CHILD);
      sets.set(vertex, child >= firstCurrentNode ? child : newChild(set));
    }
  }

  /// Makes the next element count as a new one, even if it is the same number.
  void endElement() {
    currentElement = -1;
  }

  private int newChild(int parent) {
    int child = nodeCount;
    if (child == Integer.MAX_VALUE) {
      throw new KindredException("The data has too many distinct sets of predicates for one store");
    }
    if ((long) nodeCount++ * FIELDS == nodes.size()) {
      Ints larger = Ints.allocate(scratch, 2 * nodes.size());
      larger.bytes().copyFrom(nodes.bytes());
      nodes = larger;
    }
    nodes.set((long) child * FIELDS + PARENT, parent);
    nodes.set((long) child * FIELDS + ELEMENT, currentElement);
    nodes.set((long) parent * FIELDS + NEWEST_CHILD, child);
    return child;
  }

  int nodeCount() {
    return nodeCount;
  }

  int setOf(long vertex) {
    return sets.get(vertex);
  }

  private int parent(long node) {
    return nodes.get(node * FIELDS + PARENT);
  }

  private int element(long node) {
    return nodes.get(node * FIELDS + ELEMENT);
  }

  int[] elements(int set) {
    return IntStream.iterate(set, node -> node != 0, this::parent).map(this::element).toArray();
  }

  /// Writes the trie, and returns the offset of its record.
  long writeTo(Output output) {
    RecordWriter record = new RecordWriter();
    output.column(record, sets.size(), this::setOf);
    output.column(record, nodeCount, this::parent);
    output.column(record, nodeCount, this::element);
    return record.writeTo(output);
  }
}
