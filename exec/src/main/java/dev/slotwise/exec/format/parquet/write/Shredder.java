package dev.slotwise.exec.format.parquet.write;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.type.Type;

/** Takes the values of one leaf out of ARRAY and STRUCT values, with their levels. */
final class Shredder {
  private final ChunkEncoder chunk;
  private final Scratch scratch;
  private final int[] steps;
  private final Type type;
  private final int width;

  /** The definition level of a row that is not NULL. */
  private final int top;

  private long items;
  private int itemCount;

  Shredder(ChunkEncoder chunk, Scratch scratch) {
    Leaf leaf = chunk.leaf();
    this.chunk = chunk;
    this.scratch = scratch;
    this.steps = leaf.steps().stream().mapToInt(Integer::intValue).toArray();
    this.type = leaf.type();
    this.width = Nested.widthOf(type);
    this.top = leaf.maxDefinition() - steps.length - leaf.maxRepetition();
  }

  void addRows(Vector vector, int[] positions, int count) {
    items = scratch.items.reserve((long) Batch.CAPACITY * Views.WIDTH);
    for (int i = 0; i < count; i++) {
      if (!vector.isNull(positions[i])) {
        descend(Views.data(vector.address(positions[i])), 0, 0, top, 0);
      } else if (top > 0) {
        chunk.addLevels(0, 0);
      } else {
        throw chunk.nullInRequired();
      }
    }
    flush();
  }

  /** Follows the steps from {@code step} on, in a value inside {@code arrays} arrays. */
  private void descend(long value, int step, int repetition, int definition, int arrays) {
    int count = Nested.count(value);
    if (count == 0) {
      chunk.addLevels(repetition, definition);
    } else if (steps[step] != Leaf.ELEMENT) {
      item(value, steps[step], step, repetition, definition, arrays);
    } else {
      for (int i = 0; i < count; i++) {
        item(value, i, step, i == 0 ? repetition : arrays + 1, definition + 1, arrays + 1);
      }
    }
  }

  private void item(long value, int index, int step, int repetition, int definition, int arrays) {
    if (Nested.isNull(value, index)) {
      chunk.addLevels(repetition, definition);
      return;
    }
    long address = Nested.address(value, index);
    if (step + 1 < steps.length) {
      descend(address, step + 1, repetition, definition + 1, arrays);
      return;
    }
    chunk.addLevels(repetition, definition + 1);
    if (width == 0) {
      Views.set(items + (long) itemCount * Views.WIDTH, address, Nested.length(value, index));
    } else {
      Views.copy(address, items + (long) itemCount * width);
    }
    if (++itemCount == Batch.CAPACITY) {
      flush();
    }
  }

  private void flush() {
    chunk.addValues(
        Vector.flat(type, width == 0 ? Views.WIDTH : width, items, 0), Scratch.ALL, itemCount);
    itemCount = 0;
  }
}
