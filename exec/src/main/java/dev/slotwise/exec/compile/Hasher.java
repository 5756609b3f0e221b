package dev.slotwise.exec.compile;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.type.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Hashes the key columns of batches, for one worker. */
public final class Hasher {
  private static final int KEYS_PER_LOOP = 16;

  private final List<Variants<Loop>> loops = new ArrayList<>();

  public Hasher(int[] keys, Environment environment) {
    // These loops have no string constants or results, so the scratch never holds memory.
    Scratch scratch = new Scratch(environment);
    for (int from = 0; from < keys.length; from += KEYS_PER_LOOP) {
      int[] some = Arrays.copyOfRange(keys, from, Math.min(keys.length, from + KEYS_PER_LOOP));
      String seed = from == 0 ? "0L" : "words[i]";
      loops.add(
          new Variants<>(
              some, sample -> generate(new KernelSource(scratch, sample, false, 0), some, seed)));
    }
  }

  /** Sets {@code hashes[i]} for the batch's {@code i}th selected row. */
  public void hash(Batch batch, long[] hashes) {
    for (Variants<Loop> loop : loops) {
      loop.get(batch).run(batch, hashes);
    }
  }

  private static Loop generate(KernelSource source, int[] keys, String seed) {
    Code code = new Code(source).openLoop().line("long hash = " + seed + ";");
    for (int key : keys) {
      Vector vector = source.sample.column(key);
      Value value = code.readRaw(key);
      String word = value.code();
      if (vector.type().kind().isView()) {
        word = "Hashing.viewWord(" + word + ")";
      } else if (vector.type().kind() == Kind.FLOAT64) {
        word = "Hashing.word(" + word + ")";
      } else if (vector.valueWidth() == 16) {
        word = "Hashing.word(OffHeap.getLong(" + word + " + 8), OffHeap.getLong(" + word + "))";
      }
      code.line(
          "hash = Hashing.mix(hash, "
              + (value.nullable() ? value.isNull() + " ? Hashing.NULL : " : "")
              + word
              + ");");
    }
    return source.compile(code.line("words[i] = hash; } return 0;"));
  }
}
