package dev.kindred.store;

import static dev.kindred.store.Quad.iri;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Term;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreTest {
  private static final List<Quad> QUADS =
      List.of(
          new Quad(iri("a"), iri("p"), iri("b"), null),
          new Quad(iri("b"), iri("p"), Term.Literal.integer(1), iri("g")));
  private static final Quad EXTRA = new Quad(iri("c"), iri("q"), iri("a"), null);

  @TempDir Path folder;

  @BeforeEach
  void load() {
    try (Store store = Store.openOrCreate(folder)) {
      Quad.load(store, QUADS, LoadOptions.defaults());
    }
  }

  @Test
  void anAbandonedOrFailedLoadChangesNothing() {
    String[] before = folder.toFile().list();
    LoadOptions failing =
        Quad.quickOptions()
            .withPhases(
                phase -> {
                  if (phase.equals("finishing")) {
                    throw new KindredException("stopped");
                  }
                });
    try (Store store = Store.open(folder)) {
      QuadSink sink;
      try (BulkLoad load = store.beginLoad(Quad.quickOptions())) {
        sink = load.newSink();
        EXTRA.addTo(sink);
      }
      assertThatThrownBy(() -> EXTRA.addTo(sink)).hasMessage("The load has ended");
      assertThatThrownBy(() -> Quad.load(store, List.of(EXTRA), failing)).hasMessage("stopped");
      GraphModel.verify(store, QUADS, new Random(1));
    }
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder(before);
  }

  @Test
  void aLoadWhoseSinkFailedCannotBeCommitted() throws IOException {
    try (Store store = Store.open(folder);
        BulkLoad load = store.beginLoad(Quad.quickOptions())) {
      Files.createDirectory(folder.resolve("quads.tmp"));
      QuadSink sink = load.newSink();
      assertThatThrownBy(() -> Collections.nCopies(50_000, EXTRA).forEach(q -> q.addTo(sink)))
          .hasMessageContaining("Cannot use temporary files in " + folder);
      assertThatThrownBy(load::commit).hasMessageContaining("failed earlier");
      GraphModel.verify(store, QUADS, new Random(1));
    }
  }

  @Test
  void theNextWriterRemovesWhatAKilledLoadLeft() throws IOException {
    for (String name : List.of("2.terms", "manifest.tmp", "spill-0.tmp", "notes.tmp")) {
      Files.writeString(folder.resolve(name), "partial");
    }
    try (Store store = Store.open(folder)) {
      Quad.load(store, List.of(EXTRA), Quad.quickOptions());
      store.check();
    }
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder(
            "manifest", "lock", "2.terms", "2.edges", "2.statistics", "2.log", "notes.tmp");
  }

  @Test
  void aSnapshotOutlivesLoadsAndTheStoreAndThenUnmaps() {
    Snapshot snapshot;
    try (Store store = Store.open(folder)) {
      snapshot = store.snapshot();
      Snapshot other = store.snapshot();
      assertThat(other.graph()).isSameAs(snapshot.graph());
      other.close();
      other.close();
      Quad.load(store, List.of(EXTRA), Quad.quickOptions());
      assertThat(store.version()).isGreaterThan(snapshot.graph().version());
    }
    Dictionary dictionary = snapshot.graph().dictionary();
    assertThat(dictionary.find(iri("a"))).isNotNegative();
    assertThat(dictionary.find(iri("c"))).isEqualTo(Dictionary.NONE);
    snapshot.close();
    assertThatThrownBy(() -> dictionary.find(iri("a"))).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void writersTakeTurnsAndKeepEachOthersQuads() {
    try (Store first = Store.open(folder);
        Store second = Store.open(folder)) {
      try (BulkLoad load = first.beginLoad(Quad.quickOptions())) {
        assertThatThrownBy(() -> second.beginLoad(Quad.quickOptions()))
            .hasMessageContaining(folder + " is locked");
        EXTRA.addTo(load.newSink());
        load.commit();
      }
      assertThat(Quad.load(second, QUADS, Quad.quickOptions()).quadCount()).isEqualTo(3);
    }
  }

  @Test
  void foldersThatAreNotStoresAreRefused() throws IOException {
    assertThatThrownBy(() -> Store.open(folder.resolve("absent"))).hasMessageContaining("no store");
    Files.delete(folder.resolve("manifest"));
    assertThatThrownBy(() -> Store.openOrCreate(folder))
        .hasMessageContaining("not a Kindred store");
    assertThat(folder.resolve("1.edges")).exists();
  }

  @Test
  void everyCutAndEveryFlippedByteIsCaught() throws IOException {
    for (String name : List.of("manifest", "1.terms", "1.edges", "1.statistics")) {
      Path file = folder.resolve(name);
      byte[] intact = Files.readAllBytes(file);
      for (int index = 0; index < intact.length; index++) {
        Files.write(file, Arrays.copyOf(intact, index));
        assertThatThrownBy(() -> Store.open(folder)).hasMessageContaining(file + " is damaged");
        byte[] flipped = intact.clone();
        flipped[index] ^= (byte) (1 << (index % 8));
        Files.write(file, flipped);
        assertThatThrownBy(this::openAndCheck)
            .isInstanceOf(KindredException.class)
            .hasMessageContaining(file.toString());
      }
      Files.write(file, intact);
    }
    openAndCheck();
  }

  @Test
  void otherFormatVersionsAreRefusedByName() throws IOException {
    Path file = folder.resolve("1.edges");
    byte[] bytes = Files.readAllBytes(file);
    for (int version : List.of(0, 3)) {
      bytes[4] = (byte) version;
      Files.write(file, bytes);
      assertThatThrownBy(() -> Store.open(folder))
          .hasMessageContainingAll(file.toString(), version == 0 ? "too old" : "too new");
    }
  }

  @Test
  void aLoadDoesNotBuildOnDamage() throws IOException {
    Path file = folder.resolve("1.terms");
    try (Store store = Store.open(folder)) {
      // The block has been verified by now.
      try (RandomAccessFile changed = new RandomAccessFile(file.toFile(), "rw")) {
        changed.seek(24);
        changed.write('#');
      }
      assertThatThrownBy(() -> Quad.load(store, List.of(EXTRA), Quad.quickOptions()))
          .hasMessageContaining(file + " is damaged");
    }
  }

  private void openAndCheck() {
    try (Store store = Store.open(folder)) {
      store.check();
    }
  }
}
