package dev.kindred.store.generation;

import dev.kindred.store.file.RecordReader;
import dev.kindred.store.file.RecordWriter;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// Writes and reads the records of the statistics file: the kinds, and each predicate's links. Most
/// counts of a rare predicate are one, so a low bit of the number before stands for them.
public final class StatisticsFormat {
  private StatisticsFormat() {}

  public static void write(Kinds kinds, RecordWriter record) {
    record.number(kinds.count());
    for (Kind kind : kinds.list()) {
      record.number(kind.size()).number(kind.category().ordinal()).text(kind.datatype());
      record.number(kind.signature().length);
      for (long id : kind.signature()) {
        record.number(id);
      }
    }
  }

  public static Kinds readKinds(RecordReader record) {
    List<Kind> kinds = new ArrayList<>();
    long first = 0;
    for (int left = record.count(); left > 0; left--) {
      long end = first + record.number();
      Kind.Category category = Kind.Category.values()[record.count()];
      String datatype = record.text();
      long[] signature = new long[record.count()];
      Arrays.setAll(signature, _ -> record.number());
      kinds.add(new Kind(first, end, category, signature, datatype));
      first = end;
    }
    return new Kinds(kinds);
  }

  public static void write(KindLinks links, int kindCount, RecordWriter record) {
    write(links.subjects(), record);
    write(links.objects(), record);
    KindLinks.Derivation pairs = links.pairs();
    if (pairs == null) {
      record.number(0);
      return;
    }
    record.number(pairs.edges().length);
    long previous = 0;
    for (int i = 0; i < pairs.edges().length; i++) {
      long pair = (long) pairs.subjectKinds()[i] * kindCount + pairs.objectKinds()[i];
      writeStep(pair - previous, pairs.edges()[i], record);
      previous = pair;
    }
  }

  private static void write(KindLinks.Formation formation, RecordWriter record) {
    record.number(formation.kinds().length);
    int previous = 0;
    for (int i = 0; i < formation.kinds().length; i++) {
      long edges = formation.edges()[i];
      writeStep(formation.kinds()[i] - previous, edges, record);
      if (edges > 1) {
        record.number(formation.vertices()[i]);
      }
      previous = formation.kinds()[i];
    }
  }

  private static void writeStep(long step, long edges, RecordWriter record) {
    record.number(step << 1 | (edges > 1 ? 1 : 0));
    if (edges > 1) {
      record.number(edges);
    }
  }

  public static KindLinks readLinks(RecordReader record, int kindCount) {
    KindLinks.Formation subjects = readFormation(record);
    KindLinks.Formation objects = readFormation(record);
    int count = record.count();
    if (count == 0) {
      return new KindLinks(subjects, objects, null);
    }
    var pairs = new KindLinks.Derivation(new int[count], new int[count], new long[count]);
    long pair = 0;
    for (int i = 0; i < count; i++) {
      long step = record.number();
      pair += step >>> 1;
      pairs.subjectKinds()[i] = (int) (pair / kindCount);
      pairs.objectKinds()[i] = (int) (pair % kindCount);
      pairs.edges()[i] = (step & 1) == 0 ? 1 : record.number();
    }
    return new KindLinks(subjects, objects, pairs);
  }

  private static KindLinks.Formation readFormation(RecordReader record) {
    int count = record.count();
    var formation = new KindLinks.Formation(new int[count], new long[count], new long[count]);
    int kind = 0;
    for (int i = 0; i < count; i++) {
      int step = record.count();
      kind += step >>> 1;
      formation.kinds()[i] = kind;
      formation.edges()[i] = (step & 1) == 0 ? 1 : record.number();
      formation.vertices()[i] = (step & 1) == 0 ? 1 : record.number();
    }
    return formation;
  }
}
