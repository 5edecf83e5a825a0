package dev.kindred.cypher.update;

import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Values;
import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Map;
import java.util.RandomAccess;
import java.util.Set;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/// The fields of one row of a file, in one string, since a statement may hold all of its rows.
final class CsvRow extends AbstractList<Value> implements RandomAccess {
  private final String text;

  /// Where each field ends, or the complement of that for one that is null.
  private final int[] ends;

  CsvRow(@Nullable String[] fields) {
    StringBuilder all = new StringBuilder();
    this.ends = new int[fields.length];
    for (int place = 0; place < fields.length; place++) {
      String field = fields[place];
      ends[place] = field == null ? ~all.length() : all.append(field).length();
    }
    this.text = all.toString();
  }

  /// As [Values#bytes], but what it really takes if it is such a row.
  static long bytes(Value value) {
    return switch (value) {
      case Value.Items(CsvRow row) -> row.bytes();
      case Value.Fields(Named named) -> named.row.bytes();
      default -> Values.bytes(value);
    };
  }

  static boolean isOne(Value.Fields fields) {
    return fields.values() instanceof Named;
  }

  /// The fields by the names of their columns. Those that the row lacks are null.
  Value.Fields named(SortedMap<String, Integer> header) {
    return new Value.Fields(new Named(header, this));
  }

  @Override
  public Value get(int place) {
    if (ends[place] < 0) {
      return Value.Null.NULL;
    }
    int before = place == 0 ? 0 : ends[place - 1];
    return new Value.Text(text.substring(before < 0 ? ~before : before, ends[place]));
  }

  @Override
  public int size() {
    return ends.length;
  }

  private long bytes() {
    return 4 * Values.VALUE_BYTES + text.length() + (long) Integer.BYTES * ends.length;
  }

  @SuppressWarnings("JdkObsolete") // A map value needs no more than this.
  private static final class Named extends AbstractMap<String, Value>
      implements SortedMap<String, Value> {
    private final SortedMap<String, Integer> header;
    private final CsvRow row;

    Named(SortedMap<String, Integer> header, CsvRow row) {
      this.header = header;
      this.row = row;
    }

    @Override
    public @Nullable Value get(Object key) {
      Integer place = header.get(key);
      return place == null ? null : field(place);
    }

    @Override
    public boolean containsKey(Object key) {
      return header.containsKey(key);
    }

    @Override
    public Set<Map.Entry<String, Value>> entrySet() {
      return new AbstractSet<>() {
        @Override
        public Iterator<Map.Entry<String, Value>> iterator() {
          return header.entrySet().stream()
              .map(column -> Map.entry(column.getKey(), field(column.getValue())))
              .iterator();
        }

        @Override
        public int size() {
          return header.size();
        }
      };
    }

    @Override
    public @Nullable Comparator<? super String> comparator() {
      return null;
    }

    @Override
    public SortedMap<String, Value> subMap(String from, String to) {
      return new Named(header.subMap(from, to), row);
    }

    @Override
    public SortedMap<String, Value> headMap(String to) {
      return new Named(header.headMap(to), row);
    }

    @Override
    public SortedMap<String, Value> tailMap(String from) {
      return new Named(header.tailMap(from), row);
    }

    @Override
    public String firstKey() {
      return header.firstKey();
    }

    @Override
    public String lastKey() {
      return header.lastKey();
    }

    private Value field(int place) {
      return place < row.size() ? row.get(place) : Value.Null.NULL;
    }
  }
}
