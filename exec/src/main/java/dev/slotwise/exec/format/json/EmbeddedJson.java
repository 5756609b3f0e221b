package dev.slotwise.exec.format.json;

import dev.slotwise.exec.format.text.TextWindow;
import dev.slotwise.exec.format.text.Warnings;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Type;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** Reads the JSON, ARRAY and STRUCT values that another format holds as JSON text. One thread's. */
public final class EmbeddedJson implements AutoCloseable {
  private static final int ZEROS = 32;

  private final JsonValues values;
  private final Arena copies;
  private final IdentityHashMap<Type, Target> targets = new IdentityHashMap<>();

  public EmbeddedJson(TextWindow window, Warnings warnings, MemoryAccount account) {
    this.values = new JsonValues(window, warnings, account);
    this.copies = new Arena(account);
  }

  /** Writes the view of a value, and returns null; or returns why the text is no such value. */
  public @Nullable String read(String column, Type type, long data, int length, long to) {
    long text = copies.allocate(length + ZEROS);
    OffHeap.copy(data, text, length);
    OffHeap.fill(text + length, ZEROS, (byte) 0);
    try {
      long end = Scanner.skipValue(text, 0);
      if (end < text + length) {
        throw Scanner.unexpected(end, "the end of the value");
      }
      values.setColumn(column);
      values.read(targets.computeIfAbsent(type, t -> Target.given(t, null)), text, end, to);
      return null;
    } catch (JsonFault fault) {
      return fault.address < text + length ? fault.reason() : "its JSON ends too soon";
    }
  }

  /** Ends the life of all values read so far. */
  public void release() {
    values.release();
    copies.reset();
  }

  @Override
  public void close() {
    values.close();
    copies.close();
  }
}
