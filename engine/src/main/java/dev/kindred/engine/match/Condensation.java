package dev.kindred.engine.match;

import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.KeyTable;
import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.batch.Worker;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.UnaryOperator;

/// The part of a graph that some starts reach, as its strongly connected *components*: the largest
/// sets of vertices that all reach each other. The edges between components form no cycle.
///
/// It grows with each batch of starts, and reads each vertex's edges once. Components are found by
/// Tarjan's algorithm, which numbers each after all those that it reaches.
final class Condensation {
  private final Worker worker;
  private final Account account;
  private final Sink step;
  private final Batch frontier;
  private final long[] frontierIds;
  private final int fromSlot;
  private final int[] sources;
  private final int[] targets;
  private final KeyTable vertices;

  // Edges are linked lists. They count from one, so that zero ends a list.
  private int[] firstEdge = {};
  private int[] nextEdge = {};
  private int[] edgeTarget = {};
  private int edgeCount;

  /// By vertex: its component, which counts from one, or zero while it has none.
  private int[] component = {};

  // The state of the depth-first search, by vertex and then by depth.
  private int[] visit = {};
  private int[] lowest = {};
  private int[] unread = {};
  private int[] path = {};
  private int[] open = {};
  private int visits;

  // By component. Its members and successors start where those of the one before it end.
  private int[] membersEnd = new int[1];
  private int[] successorsEnd = new int[1];
  private int[] totals = {};
  private int[] marks = {};
  private final BitSet cyclic = new BitSet();
  private long[] members = {};
  private int[] successors = {};
  private int components;

  /// The components that the last search found, its start first. Each has `mark` as its mark.
  private int[] found = {};

  private int foundCount;
  private int searched;
  private int mark;

  /// Reads edges through a pipeline that takes the slot `from`, keeps it, and binds `to`.
  Condensation(Worker worker, int from, int to, UnaryOperator<Sink> stepPipeline) {
    this.worker = worker;
    this.account = new Account(worker);
    this.vertices = new KeyTable(1, account);
    this.fromSlot = from;
    this.sources = new int[worker.capacity()];
    this.targets = new int[worker.capacity()];
    this.frontierIds = new long[worker.capacity()];
    this.frontier = new Batch(worker);
    frontier.setColumn(from, frontierIds);
    this.step = stepPipeline.apply(Sink.of(edges -> addEdges(edges, to)));
  }

  /// Takes in all that some vertices reach, and gives the component of each.
  void include(long[] ids, int count, int[] into) {
    int known = vertices.size();
    vertices.add(new long[][] {ids}, 0, count, into);
    for (int next = known; next < vertices.size(); ) {
      worker.checkCancelled();
      int size = Math.min(vertices.size() - next, frontierIds.length);
      System.arraycopy(vertices.keys()[0], next, frontierIds, 0, size);
      next += size;
      firstEdge = account.grow(firstEdge, next);
      frontier.setSize(size);
      step.accept(frontier);
      step.finish();
    }
    reserve(vertices.size() + 1);
    for (int vertex = known; vertex < vertices.size(); vertex++) {
      if (visit[vertex] == 0) {
        explore(vertex);
      }
    }
    for (int row = 0; row < count; row++) {
      into[row] = component[into[row]];
    }
  }

  /// Gives the component of each of some vertices, or zero for one that no start reaches.
  void find(long[] ids, int count, int[] into) {
    vertices.find(new long[][] {ids}, count, into);
    for (int row = 0; row < count; row++) {
      into[row] = into[row] == KeyTable.ABSENT ? 0 : component[into[row]];
    }
  }

  private boolean addEdges(Batch edges, int toSlot) {
    vertices.find(new long[][] {edges.column(fromSlot)}, edges.size(), sources);
    vertices.add(new long[][] {edges.column(toSlot)}, 0, edges.size(), targets);
    nextEdge = account.grow(nextEdge, edgeCount + 1L + edges.size());
    edgeTarget = account.grow(edgeTarget, edgeCount + 1L + edges.size());
    for (int row = 0; row < edges.size(); row++) {
      edgeTarget[++edgeCount] = targets[row];
      nextEdge[edgeCount] = firstEdge[sources[row]];
      firstEdge[sources[row]] = edgeCount;
    }
    return true;
  }

  private void reserve(int count) {
    component = account.grow(component, count);
    visit = account.grow(visit, count);
    lowest = account.grow(lowest, count);
    unread = account.grow(unread, count);
    path = account.grow(path, count);
    open = account.grow(open, count);
    membersEnd = account.grow(membersEnd, count);
    successorsEnd = account.grow(successorsEnd, count);
    totals = account.grow(totals, count);
    marks = account.grow(marks, count);
    found = account.grow(found, count);
    members = account.grow(members, count);
    successors = account.grow(successors, edgeCount);
  }

  private void explore(int root) {
    int depth = 0;
    int opened = 0;
    path[depth++] = root;
    while (depth > 0) {
      int vertex = path[depth - 1];
      if (visit[vertex] == 0) {
        visit[vertex] = ++visits;
        lowest[vertex] = visits;
        unread[vertex] = firstEdge[vertex];
        open[opened++] = vertex;
      }
      // An edge to a new vertex stays unread, and is seen again once that one has been explored.
      int edge = unread[vertex];
      for (; edge != 0 && visit[edgeTarget[edge]] != 0; edge = nextEdge[edge]) {
        if (component[edgeTarget[edge]] == 0) {
          lowest[vertex] = Math.min(lowest[vertex], lowest[edgeTarget[edge]]);
        }
      }
      unread[vertex] = edge;
      if (edge != 0) {
        path[depth++] = edgeTarget[edge];
      } else {
        depth--;
        opened = lowest[vertex] == visit[vertex] ? close(vertex, opened) : opened;
      }
    }
  }

  /// Makes a component of the open vertices from `root` on, and returns how many stay open.
  private int close(int root, int opened) {
    int number = ++components;
    int member = membersEnd[number - 1];
    int first = opened;
    do {
      component[open[--first]] = number;
      members[member++] = vertices.keys()[0][open[first]];
    } while (open[first] != root);
    membersEnd[number] = member;
    int successor = successorsEnd[number - 1];
    newMark();
    for (int place = first; place < opened; place++) {
      for (int edge = firstEdge[open[place]]; edge != 0; edge = nextEdge[edge]) {
        int other = component[edgeTarget[edge]];
        if (other == number) {
          cyclic.set(number);
        } else if (marks[other] != mark) {
          marks[other] = mark;
          successors[successor++] = other;
        }
      }
    }
    successorsEnd[number] = successor;
    return first;
  }

  private void newMark() {
    if (mark == Integer.MAX_VALUE) {
      Arrays.fill(marks, 0);
      mark = 0;
    }
    mark++;
    searched = 0;
  }

  /// Whether a component's members reach themselves in one step or more.
  boolean isCyclic(int number) {
    return cyclic.get(number);
  }

  boolean hasEdges(int number) {
    return successorCount(number) > 0 || isCyclic(number);
  }

  private int successorCount(int number) {
    return successorsEnd[number] - successorsEnd[number - 1];
  }

  /// Whether a path leads from one component to another.
  boolean leadsTo(int start, int end) {
    if (end == 0 || end >= start) {
      return false;
    }
    search(start);
    return marks[end] == mark;
  }

  /// Finds a component and all that it reaches, and returns how many [#found] then has.
  int search(int start) {
    if (searched == start) {
      return foundCount;
    }
    worker.checkCancelled();
    newMark();
    int count = 0;
    found[count++] = start;
    for (int next = 0; next < count; next++) {
      int number = found[next];
      for (int place = successorsEnd[number - 1]; place < successorsEnd[number]; place++) {
        int other = successors[place];
        if (marks[other] != mark) {
          marks[other] = mark;
          found[count++] = other;
        }
      }
    }
    searched = start;
    foundCount = count;
    return count;
  }

  int found(int index) {
    return found[index];
  }

  /// The vertices, in order of their components.
  long[] members() {
    return members;
  }

  /// Where a component's members start, and those of the one before it end.
  int membersStart(int number) {
    return membersEnd[number - 1];
  }

  private int size(int number) {
    return membersEnd[number] - membersEnd[number - 1];
  }

  /// The number of vertices in a component and all that it reaches. One with a single successor
  /// adds to that one's, so only forks are searched from.
  int total(int start) {
    int depth = 0;
    int number = start;
    while (totals[number] == 0 && successorCount(number) == 1) {
      path[depth++] = number;
      number = successors[successorsEnd[number - 1]];
    }
    if (totals[number] == 0) {
      for (int index = search(number) - 1; index >= 0; index--) {
        totals[number] += size(found[index]);
      }
    }
    int total = totals[number];
    while (depth > 0) {
      total += size(path[--depth]);
      totals[path[depth]] = total;
    }
    return total;
  }
}
