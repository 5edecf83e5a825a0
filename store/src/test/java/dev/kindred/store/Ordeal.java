package dev.kindred.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.store.SimulatedDisk.Action;
import dev.kindred.store.SimulatedDisk.Outcome;
import dev.kindred.store.file.Bytes;
import dev.kindred.store.file.Disk;
import dev.kindred.store.file.OpenFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;

/// One seeded life of a store on a [SimulatedDisk]. Two processes commit, load, compact, rewrite
/// the log and back up, while calls fail, the disk fills, locks are dropped, processes are killed
/// and the power is cut. After every step a third process checks the store and its backups.
final class Ordeal {
  private static final Path STORE = Path.of("/data/stores/db");
  private static final String EXTRA = "a small file beside the data";
  private static final int STEPS = 14;
  private static final int DELTA_QUADS = 40;
  private static final LoadOptions BUILDING =
      LoadOptions.defaults().withThreads(1).withMemoryBytes(1 << 22);

  private final Random random;
  private final SimulatedDisk disk;
  private final Predicate<Path> skipsSync;
  private final Map<String, Integer> faults;
  private final History history = new History();
  private final List<Client> clients = List.of(new Client(), new Client());

  /// The quads of each backup, or null for one that was not acknowledged.
  private final Map<Path, Set<String>> backups = new LinkedHashMap<>();

  private final double faultRate;
  private int failuresToCome;

  /// @param skipsSync whether a sync of a path, on the calling thread, is to do nothing
  /// @param faults counts the faults by their sort and the work that they hit
  Ordeal(long seed, Predicate<Path> skipsSync, Map<String, Integer> faults) {
    this.random = new Random(Bytes.mix(seed));
    this.disk = new SimulatedDisk(random);
    this.skipsSync = skipsSync;
    this.faults = faults;
    this.faultRate = 0.002 * (1 << random.nextInt(3));
  }

  void run() {
    try {
      for (int step = 0; step < STEPS; step++) {
        Client client = clients.get(random.nextInt(8) == 0 ? 1 : 0);
        client.step();
        failuresToCome = 0;
        disk.setRoom(Long.MAX_VALUE);
        verify();
        if (random.nextInt(5) == 0 || step == STEPS - 1) {
          faults.merge("power cut after " + client.work, 1, Integer::sum);
          disk.cutPower();
          verify();
        }
      }
    } finally {
      disk.cutPower();
      clients.forEach(Client::close);
    }
  }

  private void verify() {
    StoreOptions options = options(disk.mount(SimulatedDisk.KIND));
    if (history.hasAcknowledged() || new StoreFolder(options.disk(), STORE).hasManifest()) {
      read(STORE, options, true);
    }
    backups.forEach(
        (path, quads) -> {
          if (quads != null) {
            assertThat(read(path, options, false)).isEqualTo(quads);
            assertThat(readExtra(options.disk(), path)).isEqualTo(EXTRA);
          } else if (new StoreFolder(options.disk(), path).hasManifest()) {
            read(path, options, false);
          }
        });
    for (Client client : clients) {
      if (client.store != null) {
        client.quads();
      }
    }
  }

  private Set<String> read(Path path, StoreOptions options, boolean current) {
    try (Store store = Store.open(path, options);
        Snapshot snapshot = store.snapshot()) {
      return history.verify(snapshot.graph(), current);
    }
  }

  private static String readExtra(Disk disk, Path backup) {
    try (OpenFile file = disk.open(backup.resolve("extra"), Disk.Mode.READ)) {
      return new String(file.readFrom(0).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static StoreOptions options(Disk disk) {
    return new StoreOptions(DELTA_QUADS, BUILDING, disk);
  }

  /// A process that uses the store, and is started again when it has died.
  private final class Client implements SimulatedDisk.Fate {
    private SimulatedDisk.Mount mount;
    private Store store;
    private String work = "";
    private boolean working;

    void step() {
      working = true;
      try {
        if (mount == null || mount.isDead() || random.nextInt(8) == 0) {
          work = "closing";
          close();
          mount = disk.mount(this);
        }
        if (store == null) {
          work = "opening";
          store = Store.openOrCreate(STORE, options(mount));
        }
        doSomeWork();
      } catch (KindredException e) {
        if (e instanceof DamagedStoreException && !mount.isDead()) {
          throw e;
        }
        if (random.nextBoolean()) {
          close();
        }
      } finally {
        working = false;
      }
    }

    private void doSomeWork() {
      switch (random.nextInt(12)) {
        case 0 -> commit("large commit", DELTA_QUADS + 5);
        case 1 -> {
          work = "load";
          History.Write write = history.next(10, false);
          attempt(
              write,
              () -> {
                try (BulkLoad load = store.beginLoad(BUILDING)) {
                  write.applyTo(load);
                  load.commit();
                }
              });
        }
        case 2 -> {
          work = "compaction";
          store.compact();
        }
        case 3, 4 -> {
          work = "log rewrite";
          store.maintenance().shortenLog();
        }
        case 5 -> {
          work = "backup";
          Path path = Path.of("/backups/" + backups.size() + "/db");
          Set<String> quads = quads();
          backups.put(path, null);
          store.backUp(path, Map.of("extra", EXTRA.getBytes(UTF_8)));
          backups.put(path, quads);
        }
        default -> commit("commit", random.nextInt(4) == 0 ? 30 : 2);
      }
    }

    private void commit(String name, int size) {
      work = name;
      History.Write write = history.next(size, random.nextBoolean());
      attempt(
          write,
          () -> {
            try (Transaction transaction = store.begin()) {
              write.applyTo(transaction);
              transaction.commit();
            }
          });
      store.awaitMaintenance();
    }

    private void attempt(History.Write write, Runnable writing) {
      try {
        writing.run();
        write.told = History.Told.DONE;
      } catch (KindredException e) {
        if (!(e instanceof UnknownOutcomeException) && !mount.isDead()) {
          write.told = History.Told.REFUSED;
        }
        throw e;
      }
    }

    Set<String> quads() {
      try (Snapshot snapshot = store.snapshot()) {
        return history.verify(snapshot.graph(), false);
      }
    }

    void close() {
      if (store != null) {
        store.close();
        store = null;
      }
    }

    @Override
    public Outcome of(Action action, Path path) {
      boolean syncs = action == Action.SYNC || action == Action.SYNC_FOLDER;
      Outcome outcome = strike(action, syncs || action == Action.RENAME);
      return outcome == Outcome.DONE && syncs && skipsSync.test(path) ? Outcome.SKIPPED : outcome;
    }

    private Outcome strike(Action action, boolean crucial) {
      if (failuresToCome > 0 && action != Action.READ) {
        failuresToCome--;
        return Outcome.FAILED;
      }
      if (random.nextDouble() >= faultRate * (crucial ? 10 : action == Action.READ ? 0.5 : 2)) {
        return Outcome.DONE;
      }
      Client other = clients.get(1 - clients.indexOf(this));
      switch (random.nextInt(8)) {
        case 0, 1 -> {
          count("power cut");
          disk.cutPower();
        }
        case 2 -> {
          count("kill");
          mount.kill();
        }
        case 3 -> {
          count("full disk");
          disk.setRoom(random.nextInt(200));
        }
        case 4 -> {
          count("dropped lock");
          disk.dropLocks();
          for (int steps = random.nextInt(3); steps > 0 && !other.working; steps--) {
            other.step();
          }
        }
        default -> {
          count("failed call");
          failuresToCome = random.nextInt(4) == 0 ? random.nextInt(4) : 0;
          return random.nextBoolean() ? Outcome.FAILED : Outcome.FAILED_LATE;
        }
      }
      return Outcome.DONE;
    }

    private void count(String fault) {
      faults.merge(fault + " in " + work, 1, Integer::sum);
    }
  }
}
