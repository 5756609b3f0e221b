package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.nested.NestedColumn;
import dev.slotwise.exec.type.Type;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts the values of an ARRAY or STRUCT column together from its leaves, in ascending rows. */
final class NestedReader implements AutoCloseable {
  private final NestedColumn out;
  private final Part root;
  private long cursor;

  NestedReader(Node column, Function<ParquetColumn, LeafCursor> cursors, MemoryAccount account) {
    this.out = new NestedColumn(account);
    this.root = new Part(column, cursors, out);
  }

  void open(OpenFile file, RowGroup group) {
    for (LeafCursor leaf : root.leaves) {
      leaf.open(file, group);
    }
    cursor = 0;
  }

  /** If {@code row} is more than {@code step} rows ahead, skips that many and returns true. */
  boolean approach(long row, long step) {
    if (row - cursor <= step) {
      return false;
    }
    skipTo(cursor + step);
    return true;
  }

  private void skipTo(long row) {
    if (row > cursor) {
      for (LeafCursor leaf : root.leaves) {
        leaf.skipRows(row - cursor);
      }
      cursor = row;
    }
  }

  Vector read(long row, int rows, int @Nullable [] selection, int selected) {
    out.clear();
    for (int i = 0; i < (selection == null ? rows : selected); i++) {
      skipTo(row + (selection == null ? i : selection[i]));
      root.build(0, 0);
      cursor++;
    }
    return out.finish(root.type, selection, rows);
  }

  @Override
  public void close() {
    for (LeafCursor leaf : root.leaves) {
      leaf.close();
    }
    out.close();
  }

  /** A node with what reads it. */
  private static final class Part {
    private final Type type;
    private final int defined;
    private final int repeated;
    private final Part[] children;
    private final LeafCursor[] leaves;
    private final NestedColumn out;
    private final int itemWidth;

    /** Of a list, the length of the last, which the next one often has too. */
    private int expected;

    Part(Node node, Function<ParquetColumn, LeafCursor> cursors, NestedColumn out) {
      this.type = node.type();
      this.defined = node.definition();
      this.repeated = node.repetition();
      this.children =
          node.children().stream().map(child -> new Part(child, cursors, out)).toArray(Part[]::new);
      Stream<LeafCursor> below =
          node.isLeaf()
              ? node.leaves().stream().map(cursors)
              : Arrays.stream(children).flatMap(child -> Arrays.stream(child.leaves));
      this.leaves = below.toArray(LeafCursor[]::new);
      this.out = out;
      this.itemWidth = Nested.widthIn(type);
    }

    /** Adds the next list or struct, whose parent is known to be defined up to {@code floor}. */
    void build(int repetition, int floor) {
      int definition = leaves[0].definition(repetition);
      if (definition < floor) {
        throw LeafCursor.inconsistent();
      } else if (definition < defined) {
        pass(repetition, definition);
        out.addNull(0);
      } else if (definition == defined && (repeated > 0 || type.fields().isEmpty())) {
        // A struct with no fields is stored with a column of NULLs.
        pass(repetition, definition);
        out.open(itemWidth, 0);
        out.end(itemWidth);
      } else if (repeated > 0) {
        elements(repetition);
      } else if (type.fields().isEmpty()) {
        throw LeafCursor.inconsistent();
      } else {
        out.open(0, children.length);
        for (Part field : children) {
          field.add(0, repetition, defined);
        }
        out.end(0);
      }
    }

    private void elements(int repetition) {
      out.open(itemWidth, expected);
      int level = repetition;
      do {
        children[0].add(itemWidth, level, defined + 1);
        level = repeated;
      } while (leaves[0].repetition() == repeated);
      expected = out.end(itemWidth);
    }

    private void add(int width, int repetition, int floor) {
      if (children.length == 0) {
        leaves[0].addTo(out, width, repetition, floor);
      } else {
        build(repetition, floor);
      }
    }

    private void pass(int repetition, int definition) {
      for (LeafCursor leaf : leaves) {
        leaf.pass(repetition, definition);
      }
    }
  }
}
