package dev.kindred.gremlin.limit;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import org.apache.tinkerpop.gremlin.process.traversal.Bytecode;
import org.apache.tinkerpop.gremlin.process.traversal.Path;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.TraversalSource;
import org.apache.tinkerpop.gremlin.process.traversal.TraversalStrategies;
import org.apache.tinkerpop.gremlin.process.traversal.Traverser;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.jspecify.annotations.Nullable;

/// Measures the heap that a running traversal holds. TinkerPop's steps keep their barriers, sets
/// and side effects in private fields, so this follows those fields, and collections from there.
/// Our own steps charge for what they hold themselves.
final class Holdings {
  private static final String FOLLOWED = "org.apache.tinkerpop.gremlin.process.";

  /// The bytes of a hash table's entry.
  private static final int ENTRY = 48;

  /// A shorter string is counted wherever it is held, which is cheaper than remembering it.
  private static final int LONG_STRING = 64;

  private static final ClassValue<List<Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          List<Field> fields = new ArrayList<>();
          for (Class<?> each = type; each != null; each = each.getSuperclass()) {
            if (each.getName().startsWith(FOLLOWED) || each == GuardStep.class) {
              for (Field field : each.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers()) && !field.getType().isPrimitive()) {
                  field.setAccessible(true);
                  fields.add(field);
                }
              }
            }
          }
          return fields;
        }
      };

  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Deque<Iterator<?>> waiting = new ArrayDeque<>();
  private long bytes;

  private Holdings() {}

  /// @param progress hears now and then how far the count has come, and may throw
  static long measure(Object root, LongConsumer progress) {
    Holdings holdings = new Holdings();
    holdings.visit(root);
    for (int visits = 1; !holdings.waiting.isEmpty(); visits++) {
      Iterator<?> parts = holdings.waiting.element();
      Object part = parts.hasNext() ? parts.next() : null;
      if (!parts.hasNext()) {
        holdings.waiting.pop();
      }
      if (part != null) {
        holdings.visit(part);
      }
      if ((visits & 0x3FFF) == 0) {
        progress.accept(holdings.bytes);
      }
    }
    return holdings.bytes;
  }

  private void visit(Object object) {
    switch (object) {
      case Element _ -> bytes += Sizes.OBJECT;
      case String text ->
          bytes += text.length() < LONG_STRING || seen.add(text) ? Sizes.ofScalar(text) : 0;
      case Number _ -> bytes += Sizes.OBJECT / 2;
      case Bytecode _, TraversalStrategies _, TraversalSource _, Enum<?> _ -> {}
      case Traverser.Admin<?> traverser -> visitTraverser(traverser);
      default -> {
        if (seen.add(object)) {
          visitParts(object);
        }
      }
    }
  }

  /// There are many, and each is held once, so they are not remembered.
  private void visitTraverser(Traverser.Admin<?> traverser) {
    bytes += Sizes.OBJECT;
    List<@Nullable Object> parts = fieldsOf(traverser);
    // The id of its step is shared.
    parts.removeIf(traverser.getStepId()::equals);
    waiting.push(parts.iterator());
  }

  private void visitParts(Object object) {
    bytes += Sizes.ofScalar(object);
    if (object instanceof Step<?, ?>
        || object instanceof Path
        || (object.getClass().getName().startsWith(FOLLOWED) && !(object instanceof Map<?, ?>))) {
      waiting.push(fieldsOf(object).iterator());
    } else if (object instanceof Map<?, ?> map) {
      bytes += (long) ENTRY * map.size();
      waiting.push(map.keySet().iterator());
      // A set of traversers maps each to itself.
      if (map.isEmpty() || !(map.keySet().iterator().next() instanceof Traverser<?>)) {
        waiting.push(map.values().iterator());
      }
    } else if (object instanceof Collection<?> items) {
      bytes += (long) (items instanceof Set<?> ? ENTRY : Sizes.REFERENCE) * items.size();
      waiting.push(items.iterator());
    } else if (object instanceof Map.Entry<?, ?> entry) {
      waiting.push(Arrays.asList(entry.getKey(), entry.getValue()).iterator());
    }
  }

  private static List<@Nullable Object> fieldsOf(Object object) {
    List<@Nullable Object> values = new ArrayList<>();
    try {
      for (Field field : FIELDS.get(object.getClass())) {
        values.add(field.get(object));
      }
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
    return values;
  }
}
