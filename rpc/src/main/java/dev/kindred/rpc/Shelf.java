package dev.kindred.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.store.KindredException;
import dev.kindred.store.file.Disk;
import dev.kindred.store.file.FileRole;
import dev.kindred.store.file.OpenFile;
import dev.kindred.store.file.StoreFile;
import dev.kindred.store.generation.Partition;
import dev.kindred.store.generation.Partitioning;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;

/// The files that a node holds: for each generation a folder, with its catalog and some partitions.
/// A file gets its name only once it is whole, verified and synced. Safe for many threads.
final class Shelf implements AutoCloseable {
  /// The number by which a generation's catalog is asked for among its partitions.
  static final int CATALOG = -1;

  static final int CHUNK_BYTES = 1 << 20;

  private final Disk disk = Disk.local();
  private final Path directory;
  private final FileChannel lock;
  private final Map<Long, Held> generations = new ConcurrentHashMap<>();

  private final Map<Path, Long> sizes = new ConcurrentHashMap<>();

  /// What is here of one generation.
  record Held(Catalog catalog, AtomicReferenceArray<@Nullable Partition> partitions) {
    Partition partition(int number) {
      Partition found = partitions.get(number);
      if (found == null) {
        throw new UnavailableException("partition " + number + " is no longer on that node");
      }
      return found;
    }

    BitSet numbers() {
      BitSet numbers = new BitSet();
      IntStream.range(0, partitions.length())
          .filter(number -> partitions.get(number) != null)
          .forEach(numbers::set);
      return numbers;
    }
  }

  /// Opens what a folder holds, and drops the files that are damaged, which other nodes may have.
  Shelf(Path directory, Consumer<String> warnings) throws IOException {
    this.directory = directory;
    disk.createFolders(directory);
    if (!Files.exists(directory.resolve("identity"))
        && list(directory).stream()
            .anyMatch(
                file ->
                    !file.endsWith("lock")
                        && !file.endsWith("identity.tmp")
                        && !file.endsWith("lost+found"))) {
      throw new KindredException(directory + " is neither empty nor a node's folder");
    }
    this.lock =
        FileChannel.open(
            directory.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (lock.tryLock() == null) {
      lock.close();
      throw new KindredException("Another node is running in " + directory);
    }
    if (!Files.exists(directory.resolve("identity"))) {
      disk.replace(directory.resolve("identity"), UUID.randomUUID().toString().getBytes(UTF_8));
    }
    for (Path folder : list(directory)) {
      if (folder.getFileName().toString().matches("\\d{1,18}")) {
        reopen(Long.parseLong(folder.getFileName().toString()), warnings);
      }
    }
  }

  Path directory() {
    return directory;
  }

  String identity() throws IOException {
    return Files.readString(directory.resolve("identity")).strip();
  }

  /// The generation that release 1, which kept no journal, last served from the folder, or zero.
  long servedByRelease1() {
    Path file = directory.resolve("served");
    String text;
    try {
      text = Files.exists(file) ? new String(Files.readAllBytes(file), UTF_8).strip() : "0";
    } catch (IOException e) {
      throw Disk.failure("read", file, e);
    }
    if (!text.matches("\\d{1,18}")) {
      throw new KindredException(
          file + " is damaged. Delete it, and the node learns from the others what to serve");
    }
    return Long.parseLong(text);
  }

  Map<Long, Held> generations() {
    return generations;
  }

  Held held(long generation) {
    Held held = generations.get(generation);
    if (held == null) {
      throw new UnavailableException("generation " + generation + " is not on that node");
    }
    return held;
  }

  /// Writes the next part of a file. An empty one ends it.
  void write(long generation, int part, long offset, byte[] chunk) throws IOException {
    Path draft = folder(generation).resolve(part + ".tmp");
    if (!Files.exists(folder(generation))) {
      disk.createFolders(folder(generation));
    }
    try (OpenFile file =
        disk.open(draft, Files.exists(draft) ? Disk.Mode.WRITE : Disk.Mode.CREATE)) {
      file.truncate(offset);
      file.write(offset, chunk);
      if (chunk.length > 0) {
        return;
      }
      file.sync();
    }
    verify(draft, generation, part);
    disk.rename(draft, path(generation, part));
    disk.syncFolder(folder(generation));
    open(generation, part);
  }

  /// The part of a file from an offset on, which is empty at its end.
  byte[] read(long generation, int part, long offset) throws IOException {
    try (InputStream file = Files.newInputStream(path(generation, part))) {
      file.skipNBytes(offset);
      return file.readNBytes(CHUNK_BYTES);
    }
  }

  /// Readers that have a partition open can still read it.
  void drop(long generation, int partition) throws IOException {
    held(generation).partitions().set(partition, null);
    sizes.remove(path(generation, partition));
    Files.deleteIfExists(path(generation, partition));
  }

  void drop(long generation) throws IOException {
    generations.remove(generation);
    sizes.keySet().removeIf(file -> file.startsWith(folder(generation)));
    if (Files.exists(folder(generation))) {
      PathUtils.deleteDirectory(folder(generation));
    }
  }

  /// How long ago a generation last got a file.
  Duration age(long generation) throws IOException {
    return Duration.between(
        Files.getLastModifiedTime(folder(generation)).toInstant(), Instant.now());
  }

  long bytes() {
    return sizes.values().stream().mapToLong(Long::longValue).sum();
  }

  private void reopen(long generation, Consumer<String> warnings) throws IOException {
    for (Path file :
        list(folder(generation)).stream()
            .sorted(Comparator.comparing(each -> !each.endsWith("catalog")))
            .toList()) {
      String name = file.getFileName().toString();
      int part =
          name.matches("\\d{1,5}\\.partition")
              ? Integer.parseInt(name.substring(0, name.indexOf('.')))
              : CATALOG;
      try {
        if (file.equals(path(generation, part))) {
          verify(file, generation, part);
          open(generation, part);
        } else if (name.endsWith(".tmp")) {
          Files.delete(file);
        }
      } catch (KindredException e) {
        warnings.accept(
            e.getMessage()
                + ". "
                + file
                + " is left out, and another node's copy will be fetched if there is one");
      }
    }
  }

  private void verify(Path path, long generation, int part) {
    try (Arena arena = Arena.ofConfined()) {
      StoreFile file =
          StoreFile.open(
              disk, path, part == CATALOG ? FileRole.CATALOG : FileRole.PARTITION, arena);
      file.verifyChecksums();
      file.require(
          file.stamp() == Partitioning.stamp(generation, part),
          "it is of another generation or partition");
    }
  }

  private void open(long generation, int part) throws IOException {
    sizes.put(path(generation, part), Files.size(path(generation, part)));
    if (part == CATALOG) {
      Catalog catalog = Catalog.read(path(generation, part), generation);
      generations.putIfAbsent(
          generation,
          new Held(catalog, new AtomicReferenceArray<>(catalog.partitioning().partitions())));
    } else {
      // It stays mapped until it is no longer used.
      StoreFile file =
          StoreFile.open(disk, path(generation, part), FileRole.PARTITION, Arena.ofAuto());
      held(generation).partitions().set(part, new Partition(file));
    }
  }

  private Path folder(long generation) {
    return directory.resolve(Long.toString(generation));
  }

  private Path path(long generation, int part) {
    return folder(generation).resolve(part == CATALOG ? "catalog" : part + ".partition");
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
