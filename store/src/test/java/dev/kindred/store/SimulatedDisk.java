package dev.kindred.store;

import dev.kindred.store.file.Disk;
import dev.kindred.store.file.OpenFile;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/// A file system in memory, which fails any call, fills up, and loses power. After a power cut each
/// write and each change of a name that was not synced is kept or lost, whatever came before it.
///
/// It trusts a disk in two things only: a rename is whole, and so is a write to one sector.
final class SimulatedDisk {
  enum Action {
    READ,
    CREATE,
    WRITE,
    TRUNCATE,
    SYNC,
    SYNC_FOLDER,
    RENAME,
    DELETE
  }

  enum Outcome {
    DONE,
    FAILED,
    /// It is reported as failed, although it is done, or for a write some of it.
    FAILED_LATE,
    /// It is reported as done.
    SKIPPED
  }

  /// Decides the outcome of each call, and may first do anything else.
  interface Fate {
    Outcome of(Action action, Path path);
  }

  static final Fate KIND = (_, _) -> Outcome.DONE;

  private static final class Folder {
    final Map<String, Object> names = new TreeMap<>();
    final Map<String, Object> durable = new TreeMap<>();
    final List<Consumer<Map<String, Object>>> unsynced = new ArrayList<>();

    void change(Consumer<Map<String, Object>> change) {
      change.accept(names);
      unsynced.add(change);
    }

    void sync() {
      unsynced.forEach(change -> change.accept(durable));
      unsynced.clear();
    }
  }

  private final class HeldLock implements Disk.Lock {
    final Mount owner;
    boolean appending;

    HeldLock(Mount owner) {
      this.owner = owner;
    }

    @Override
    public void setAppending(boolean appending) {
      this.appending = appending;
    }

    @Override
    public void close() {
      locks.values().remove(this);
    }
  }

  private interface Effect<T> {
    T apply(boolean failing) throws IOException;
  }

  private final Random random;
  private final Folder root = new Folder();
  private final Map<Path, HeldLock> locks = new ConcurrentHashMap<>();
  private final List<Mount> mounts = new ArrayList<>();
  private long room = Long.MAX_VALUE;

  SimulatedDisk(Random random) {
    this.random = random;
  }

  /// The share of changes that outlast a failure. All and none find the most faults.
  static double survival(Random random) {
    return random.nextInt(3) / 2.0;
  }

  /// The disk as one new process sees it.
  synchronized Mount mount(Fate fate) {
    mounts.add(new Mount(fate));
    return mounts.getLast();
  }

  /// Lets files grow by so many bytes more, in all.
  synchronized void setRoom(long bytes) {
    room = bytes;
  }

  void dropLocks() {
    locks.clear();
  }

  synchronized void cutPower() {
    mounts.forEach(Mount::kill);
    mounts.clear();
    cutPower(root);
  }

  private void cutPower(Folder folder) {
    double kept = survival(random);
    folder.unsynced.removeIf(_ -> random.nextDouble() >= kept);
    folder.sync();
    folder.names.clear();
    folder.names.putAll(folder.durable);
    for (Object entry : folder.names.values()) {
      if (entry instanceof Folder inner) {
        cutPower(inner);
      } else {
        ((SimulatedFile) entry).cutPower(random);
      }
    }
  }

  private Object find(Path path) {
    Object entry = root;
    for (Path name : path.normalize()) {
      entry = entry instanceof Folder folder ? folder.names.get(name.toString()) : null;
    }
    return entry;
  }

  private <T> T find(Path path, Class<T> type) throws IOException {
    Object entry = find(path);
    if (!type.isInstance(entry)) {
      throw new NoSuchFileException(path.toString());
    }
    return type.cast(entry);
  }

  private void change(Path path, BiConsumer<Map<String, Object>, String> change)
      throws IOException {
    find(path.getParent(), Folder.class)
        .change(names -> change.accept(names, path.getFileName().toString()));
  }

  /// One process's way to the disk.
  final class Mount implements Disk {
    private final Fate fate;
    private volatile boolean dead;

    private Mount(Fate fate) {
      this.fate = fate;
    }

    /// From now on nothing that the process does has any effect.
    void kill() {
      dead = true;
      locks.values().removeIf(lock -> lock.owner.equals(this));
    }

    boolean isDead() {
      return dead;
    }

    private <T> T call(Action action, Path path, Effect<T> effect) throws IOException {
      Outcome outcome = dead ? Outcome.FAILED : fate.of(action, path);
      synchronized (SimulatedDisk.this) {
        if (dead) {
          throw new IOException("The process is dead");
        }
        if (outcome == Outcome.DONE) {
          return effect.apply(false);
        }
        if (outcome == Outcome.SKIPPED) {
          return null;
        }
        if (outcome == Outcome.FAILED_LATE || action == Action.SYNC) {
          effect.apply(true);
        }
        throw new IOException("Input/output error");
      }
    }

    private void change(Action action, Path path, BiConsumer<Map<String, Object>, String> change)
        throws IOException {
      call(
          action,
          path,
          _ -> {
            SimulatedDisk.this.change(path, change);
            return null;
          });
    }

    @Override
    public OpenFile open(Path path, Mode mode) throws IOException {
      if (mode == Mode.READ || mode == Mode.WRITE) {
        return new Handle(path, call(Action.READ, path, _ -> find(path, SimulatedFile.class)));
      }
      SimulatedFile file = new SimulatedFile();
      return call(
          Action.CREATE,
          path,
          _ -> {
            if (find(path) != null) {
              throw new FileAlreadyExistsException(path.toString());
            }
            if (mode == Mode.CREATE) {
              SimulatedDisk.this.change(path, (names, name) -> names.put(name, file));
            }
            return new Handle(path, file);
          });
    }

    @Override
    public MemorySegment map(Path path, Arena arena) throws IOException {
      return call(
          Action.READ,
          path,
          _ -> arena.allocateFrom(ValueLayout.JAVA_BYTE, find(path, SimulatedFile.class).bytes()));
    }

    @Override
    public Status status(Path path) throws IOException {
      return call(
          Action.READ,
          path,
          _ ->
              switch (find(path)) {
                case null -> null;
                case SimulatedFile file -> new Status(false, file.bytes().length, file.revision());
                default -> new Status(true, 0, 0);
              });
    }

    @Override
    public List<String> list(Path folder) throws IOException {
      return call(Action.READ, folder, _ -> List.copyOf(find(folder, Folder.class).names.keySet()));
    }

    @Override
    public void createFolder(Path path) throws IOException {
      Folder folder = new Folder();
      change(Action.CREATE, path, (names, name) -> names.putIfAbsent(name, folder));
    }

    @Override
    public void rename(Path from, Path to) throws IOException {
      call(
          Action.RENAME,
          to,
          _ -> {
            SimulatedFile file = find(from, SimulatedFile.class);
            SimulatedDisk.this.change(
                to,
                (names, name) -> {
                  names.remove(from.getFileName().toString());
                  names.put(name, file);
                });
            return null;
          });
    }

    @Override
    public void delete(Path path) throws IOException {
      change(Action.DELETE, path, Map::remove);
    }

    @Override
    public void syncFolder(Path folder) throws IOException {
      call(
          Action.SYNC_FOLDER,
          folder,
          _ -> {
            find(folder, Folder.class).sync();
            return null;
          });
    }

    @Override
    public Lock lock(Path file) throws IOException {
      return call(
          Action.READ,
          file,
          failing -> {
            HeldLock lock = new HeldLock(this);
            if (!failing && locks.putIfAbsent(file, lock) != null) {
              throw new StoreBusyException(file.getParent(), "another");
            }
            return lock;
          });
    }

    @Override
    public void unlessAppending(Path file, Reading reading) throws IOException {
      HeldLock lock = locks.get(file);
      if (lock == null || !lock.appending) {
        reading.run();
      }
    }

    private final class Handle implements OpenFile {
      private final Path path;
      private final SimulatedFile file;

      Handle(Path path, SimulatedFile file) {
        this.path = path;
        this.file = file;
      }

      @Override
      public long size() throws IOException {
        return call(Action.READ, path, _ -> file.bytes().length);
      }

      @Override
      public int read(long position, byte[] into, int offset, int length) throws IOException {
        return call(
            Action.READ,
            path,
            _ -> {
              int count = (int) Math.min(length, file.bytes().length - position);
              if (count <= 0) {
                return length == 0 ? 0 : -1;
              }
              System.arraycopy(file.bytes(), (int) position, into, offset, count);
              return count;
            });
      }

      @Override
      public void write(long position, byte[] bytes, int offset, int length) throws IOException {
        call(
            Action.WRITE,
            path,
            failing -> {
              long inPlace = Math.clamp(file.bytes().length - position, 0, length);
              long wanted =
                  failing && random.nextBoolean()
                      ? random.nextLong(length - inPlace + 1)
                      : length - inPlace;
              long growth = Math.min(wanted, room);
              room -= growth;
              file.write(
                  (int) position,
                  Arrays.copyOfRange(bytes, offset, offset + (int) (inPlace + growth)));
              if (growth < wanted) {
                throw new IOException("No space left on device");
              }
              return null;
            });
      }

      @Override
      public void truncate(long size) throws IOException {
        call(
            Action.TRUNCATE,
            path,
            _ -> {
              file.truncate((int) size);
              return null;
            });
      }

      @Override
      public void sync() throws IOException {
        call(
            Action.SYNC,
            path,
            failing -> {
              if (failing) {
                file.settle(random);
              } else {
                file.sync();
              }
              return null;
            });
      }

      @Override
      public MemorySegment mapForWriting(long position, long size, Arena arena) {
        return arena.allocate(size, Long.BYTES);
      }

      @Override
      public void close() {}
    }
  }
}
