package dev.slotwise.exec.compile;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Hashing;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.function.Regex;
import dev.slotwise.exec.memory.OffHeap;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * Remembers what a function's argument, such as a pattern, was lately prepared into, so that a
 * column of a few patterns has each prepared once.
 */
public final class PreparedArgument {
  private static final int MOST_KEPT = 64;

  /** A regular expression's automata can take half a megabyte of the heap. */
  private static final int MOST_REGEXES_KEPT = 4;

  private static final int LONGEST_KEPT = 256;

  private static final class Entry {
    private final byte[] text;
    private final Object prepared;

    Entry(byte[] text, Object prepared) {
      this.text = text;
      this.prepared = prepared;
    }

    boolean isFor(long view) {
      int length = Views.length(view);
      long data = Views.data(view);
      int same = 0;
      while (length == text.length && same < length && text[same] == OffHeap.getByte(data + same)) {
        same++;
      }
      return same == length && length == text.length;
    }
  }

  private final Method prepare;
  private @Nullable Entry last;

  /** An open-addressed table, at most half full, that is made when a second text comes. */
  private @Nullable Entry[] kept = new Entry[0];

  private int room;

  PreparedArgument(Class<?> type) {
    room = type.getNestHost() == Regex.class ? MOST_REGEXES_KEPT : MOST_KEPT;
    try {
      prepare = type.getMethod("prepare", long.class);
    } catch (NoSuchMethodException e) {
      throw new LinkageError(type + " has no prepare(long)", e);
    }
  }

  public Object get(long view) {
    Entry entry = last;
    if (entry == null || !entry.isFor(view)) {
      entry = entry == null || Views.length(view) > LONGEST_KEPT ? prepared(view) : lookUp(view);
      last = entry;
    }
    return entry.prepared;
  }

  private Entry lookUp(long view) {
    if (kept.length == 0) {
      kept = new Entry[2 * MOST_KEPT];
    }
    int slot = (int) (Hashing.mix(0, Hashing.viewWord(view)) >>> 32) & (kept.length - 1);
    for (Entry entry = kept[slot]; entry != null; entry = kept[slot]) {
      if (entry.isFor(view)) {
        return entry;
      }
      slot = (slot + 1) & (kept.length - 1);
    }
    Entry entry = prepared(view);
    if (room > 0) {
      kept[slot] = entry;
      room--;
    }
    return entry;
  }

  private Entry prepared(long view) {
    try {
      return new Entry(Views.toBytes(view), requireNonNull(prepare.invoke(null, view)));
    } catch (InvocationTargetException e) {
      throw QueryException.of(requireNonNull(e.getCause()));
    } catch (IllegalAccessException e) {
      throw new LinkageError(prepare + " is not public", e);
    }
  }
}
