package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Dictionary;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.store.ChunkPool.Chunk;
import dev.slotwise.exec.type.Type;
import org.jspecify.annotations.Nullable;

/** The distinct strings of one or more stored columns: views, and then their bytes. */
final class StoredDictionary {
  private final Type type;
  private final Chunk chunk;
  private final int size;
  private @Nullable Dictionary current;

  StoredDictionary(Type type, Chunk chunk, int size) {
    this.type = type;
    this.chunk = chunk;
    this.size = size;
  }

  Chunk chunk() {
    return chunk;
  }

  int size() {
    return size;
  }

  /** Pins the chunk, or returns null if it is lost. The object changes only if the chunk moves. */
  @Nullable Dictionary pin() {
    long address = chunk.pin();
    if (address == 0) {
      return null;
    }
    synchronized (this) {
      if (current == null || current.entries().values() != address) {
        current = new Dictionary(Vector.flat(type, Views.WIDTH, address, 0), size);
      }
      return current;
    }
  }
}
