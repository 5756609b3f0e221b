package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.nested.NestedBuilder;
import dev.slotwise.exec.type.Kind;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts the values of an ARRAY or STRUCT column together from its leaves, in ascending rows. */
final class NestedReader implements AutoCloseable {
  /** Values are built in scratch memory, which is cleared when it passes this size. */
  static final long SCRATCH_BYTES = 256 << 10;

  /** A node with what reads it. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and is walked for each value.
  private record Part(
      Node node, Part[] children, LeafCursor[] leaves, NestedBuilder builder, int itemWidth) {}

  private final Buffer views;
  private final Arena scratch;
  private final Arena values;
  private final Part root;
  private long cursor;

  NestedReader(Node column, Function<ParquetColumn, LeafCursor> cursors, MemoryAccount account) {
    this.views = new Buffer(account);
    this.scratch = new Arena(account);
    this.values = new Arena(account);
    this.root = part(column, cursors, scratch);
  }

  private static Part part(Node node, Function<ParquetColumn, LeafCursor> cursors, Arena scratch) {
    Part[] children =
        node.children().stream().map(child -> part(child, cursors, scratch)).toArray(Part[]::new);
    Stream<LeafCursor> leaves =
        node.isLeaf()
            ? node.leaves().stream().map(cursors)
            : Arrays.stream(children).flatMap(child -> Arrays.stream(child.leaves));
    return new Part(
        node,
        children,
        leaves.toArray(LeafCursor[]::new),
        new NestedBuilder(scratch),
        Nested.widthIn(node.type()));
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
    long validity = views.reserve(Validity.bytes(rows) + (long) rows * Views.WIDTH);
    long first = validity + Validity.bytes(rows);
    Validity.setAllValid(validity, rows);
    values.reset();
    boolean nulls = false;
    for (int i = 0; i < (selection == null ? rows : selected); i++) {
      int position = selection == null ? i : selection[i];
      skipTo(row + position);
      long view = build(root, 0, 0);
      cursor++;
      if (view == 0) {
        Validity.setNull(validity, position);
        nulls = true;
      } else {
        Views.copy(view, first + (long) position * Views.WIDTH);
        Views.own(first + (long) position * Views.WIDTH, values);
      }
      if (scratch.bytes() > SCRATCH_BYTES) {
        scratch.reset();
      }
    }
    return Vector.flat(root.node.type(), Views.WIDTH, first, nulls ? validity : 0);
  }

  /** The view of the next list or struct, or 0 for NULL. */
  private static long build(Part part, int repetition, int floor) {
    Node node = part.node;
    LeafCursor first = part.leaves[0];
    int definition = first.definition(repetition);
    if (definition < floor) {
      throw LeafCursor.inconsistent();
    } else if (definition < node.definition()) {
      pass(part, repetition, definition);
      return 0;
    }
    NestedBuilder builder = part.builder;
    if (node.type().kind() == Kind.STRUCT) {
      builder.start(0, part.children.length);
      for (Part field : part.children) {
        add(field, builder, repetition, node.definition());
      }
      // A struct with no fields is stored with a column that only has levels.
      return (node.type().fields().isEmpty() ? builder.start(0, 0) : builder).finish();
    }
    builder.start(part.itemWidth, Math.min(builder.count(), 256) + 1);
    if (definition == node.definition()) {
      pass(part, repetition, definition);
    } else {
      add(part.children[0], builder, repetition, node.definition() + 1);
      while (first.repetition() == node.repetition()) {
        add(part.children[0], builder, node.repetition(), node.definition() + 1);
      }
    }
    return builder.finish();
  }

  private static void add(Part part, NestedBuilder to, int repetition, int floor) {
    if (part.children.length == 0) {
      part.leaves[0].addTo(to, repetition, floor);
      return;
    }
    long view = build(part, repetition, floor);
    if (view == 0) {
      to.addNull();
    } else {
      to.addView(view);
    }
  }

  private static void pass(Part part, int repetition, int definition) {
    for (LeafCursor leaf : part.leaves) {
      leaf.pass(repetition, definition);
    }
  }

  @Override
  public void close() {
    for (LeafCursor leaf : root.leaves) {
      leaf.close();
    }
    views.close();
    scratch.close();
    values.close();
  }
}
