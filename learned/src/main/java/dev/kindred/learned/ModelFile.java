package dev.kindred.learned;

import dev.kindred.store.KindredException;
import dev.kindred.store.file.Bytes;
import dev.kindred.store.file.Disk;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/// A model as a file in its store's folder. Numbers are big-endian, and a list starts with its
/// length as an `int`.
///
/// | Content | Type |
/// |---|---|
/// | `KINDMODL`, and the version, which changes with [Features] and [Layout] | 8 bytes, `int` |
/// | The standings | a list of `int`, `int`, `double`, `byte`, `double` |
/// | The census | `long`, and two lists of `long` |
/// | The network's variant, labels and weights | `byte`, a list of `long`, a list of `float` |
/// | CRC32C of all earlier bytes | `int` |
public final class ModelFile {
  public static final String NAME = "model";

  private static final long MAGIC = 0x4B494E444D4F444CL;
  private static final int VERSION = 1;

  private ModelFile() {}

  /// The model in a folder, if it has one. A [KindredException] says why one cannot be used.
  public static Optional<Model> read(Path directory) {
    Path file = directory.resolve(NAME);
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    try {
      byte[] bytes = Files.readAllBytes(file);
      ByteBuffer input = ByteBuffer.wrap(bytes);
      int end = bytes.length - Integer.BYTES;
      if (input.getLong() != MAGIC || input.getInt(end) != Bytes.checksum(bytes, end)) {
        throw new KindredException(file + " is damaged");
      }
      int version = input.getInt();
      if (version != VERSION) {
        throw new KindredException(
            file + " has version " + version + ", and this Kindred reads version " + VERSION);
      }
      return Optional.of(parse(input));
    } catch (IOException e) {
      throw Disk.failure("read", file, e);
    } catch (BufferUnderflowException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new KindredException(file + " is damaged", e);
    }
  }

  public static void write(Path directory, Model model) {
    Path file = directory.resolve(NAME);
    try {
      Disk.local().replace(file, bytes(model));
    } catch (IOException e) {
      throw Disk.failure("write", file, e);
    }
  }

  public static byte[] bytes(Model model) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream output = new DataOutputStream(bytes)) {
      output.writeLong(MAGIC);
      output.writeInt(VERSION);
      output.writeInt(model.standings().size());
      for (Standing standing : model.standings()) {
        output.writeInt(standing.vertices());
        output.writeInt(standing.patterns());
        output.writeDouble(standing.gain());
        output.writeBoolean(standing.wins());
        output.writeDouble(standing.adviceNanos());
      }
      output.writeLong(model.census().quads());
      writeLongs(model.census().edges(), output);
      writeLongs(model.census().terms(), output);
      output.writeByte(model.network().variant.ordinal());
      writeLongs(model.network().labels, output);
      output.writeInt(model.network().weights.length);
      for (float weight : model.network().weights) {
        output.writeFloat(weight);
      }
      output.writeInt(Bytes.checksum(bytes.toByteArray(), bytes.size()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static Model parse(ByteBuffer input) {
    List<Standing> standings = new ArrayList<>();
    for (int left = length(input); left > 0; left--) {
      standings.add(
          new Standing(
              input.getInt(),
              input.getInt(),
              input.getDouble(),
              input.get() != 0,
              input.getDouble()));
    }
    Census census = new Census(input.getLong(), readLongs(input), readLongs(input));
    Network.Variant variant = Network.Variant.values()[input.get()];
    long[] labels = readLongs(input);
    float[] weights = new float[length(input)];
    input.asFloatBuffer().get(weights);
    return new Model(new Network(variant, labels, weights), List.copyOf(standings), census);
  }

  private static void writeLongs(long[] values, DataOutputStream output) throws IOException {
    output.writeInt(values.length);
    for (long value : values) {
      output.writeLong(value);
    }
  }

  private static long[] readLongs(ByteBuffer input) {
    long[] values = new long[length(input)];
    for (int place = 0; place < values.length; place++) {
      values[place] = input.getLong();
    }
    return values;
  }

  private static int length(ByteBuffer input) {
    return Objects.checkIndex(input.getInt(), input.remaining());
  }
}
