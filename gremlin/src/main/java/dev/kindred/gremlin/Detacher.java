package dev.kindred.gremlin;

import dev.kindred.engine.QueryControl;
import dev.kindred.gremlin.limit.Sizes;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.apache.tinkerpop.gremlin.process.traversal.Path;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.BulkSet;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.MutablePath;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.Tree;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.apache.tinkerpop.gremlin.structure.Property;
import org.apache.tinkerpop.gremlin.structure.util.detached.DetachedFactory;
import org.apache.tinkerpop.gremlin.structure.util.reference.ReferenceElement;
import org.jspecify.annotations.Nullable;

/// Copies results, so that they no longer read the graph. TinkerPop's own way to do that knows no
/// limits, and passes over a map's single entries.
final class Detacher {
  private static final int BYTES_PER_PART = 48;
  private static final int BYTES_PER_PROPERTY = 200;

  private final QueryControl control;
  private final boolean withProperties;
  private long bytes;
  private int parts;

  Detacher(QueryControl control, boolean withProperties) {
    this.control = control;
    this.withProperties = withProperties;
  }

  @Nullable Object detach(@Nullable Object value) {
    bytes = 0;
    return copy(value);
  }

  /// About the size of the last copy.
  long bytes() {
    return bytes;
  }

  private @Nullable Object copy(@Nullable Object value) {
    bytes += Sizes.ofScalar(value);
    if ((++parts & 0xFF) == 0) {
      control.checkCancelled();
      control.checkRoom(bytes);
    }
    return switch (value) {
      case ReferenceElement<?> _ -> value;
      case Element element -> {
        Element copy = DetachedFactory.detach(element, withProperties);
        bytes += BYTES_PER_PROPERTY;
        copy.properties()
            .forEachRemaining(each -> bytes += BYTES_PER_PROPERTY + Sizes.ofScalar(each.value()));
        yield copy;
      }
      case Property<?> property -> DetachedFactory.detach(property);
      case Path path -> {
        Path copy = MutablePath.make();
        path.forEach((object, labels) -> copy.extend(copy(object), labels));
        yield copy;
      }
      case BulkSet<?> bag -> {
        BulkSet<@Nullable Object> copy = new BulkSet<>();
        bag.asBulk().forEach((item, bulk) -> copy.add(copy(item), bulk));
        bytes += (long) Math.min(1e15, (double) BYTES_PER_PART * bag.longSize());
        control.checkRoom(bytes);
        yield copy;
      }
      case Collection<?> items -> {
        Collection<@Nullable Object> copy =
            items instanceof Set<?> ? new LinkedHashSet<>() : new ArrayList<>(items.size());
        items.forEach(item -> copy.add(copy(item)));
        yield copy;
      }
      case Tree<?> tree -> copyTree(tree);
      case Map<?, ?> map -> {
        Map<@Nullable Object, @Nullable Object> copy = new LinkedHashMap<>();
        map.forEach((key, each) -> copy.put(copy(key), copy(each)));
        yield copy;
      }
      case Map.Entry<?, ?> entry ->
          new AbstractMap.SimpleEntry<@Nullable Object, @Nullable Object>(
              copy(entry.getKey()), copy(entry.getValue()));
      case null, default -> value;
    };
  }

  private Tree<@Nullable Object> copyTree(Tree<?> tree) {
    Tree<@Nullable Object> copy = new Tree<>();
    tree.forEach((key, branch) -> copy.put(copy(key), copyTree(branch)));
    return copy;
  }
}
