package dev.slotwise.exec.store;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Dictionary;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
import dev.slotwise.exec.type.Type;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads some columns of a segment from its file, in batches of any size. One thread's. */
final class SegmentFile implements AutoCloseable {
  private final Scan scan;
  private final ScanReader reader;
  private final List<Type> types;
  private final Map<Dictionary, Dictionary> retyped = new HashMap<>();
  private int opened;
  private boolean inPiece;

  /** The segment must have all of the columns. */
  SegmentFile(Segment segment, List<TableColumn> columns, MemoryAccount account) {
    List<Integer> positions = columns.stream().map(segment::indexOf).toList();
    this.types = columns.stream().map(TableColumn::type).toList();
    this.scan = requireNonNull(segment.file()).open().scan(positions, List.of());
    this.reader = scan.newReader(account);
  }

  /** As {@link ScanReader#advance}, over the whole file. */
  int advance() {
    if (!inPiece) {
      if (opened == scan.pieceCount()) {
        return -1;
      }
      reader.open(opened++);
    }
    int count = reader.advance();
    inPiece = count >= 0;
    return Math.max(0, count);
  }

  /** As {@link ScanReader#column}, with the type that the table's column has now. */
  Vector column(int index, int @Nullable [] selection, int count) {
    Vector read = reader.column(index, selection, count);
    Type type = types.get(index);
    return read.type().equals(type) ? read : retype(read, type);
  }

  private Vector retype(Vector read, Type type) {
    return switch (read.form()) {
      case FLAT -> Vector.flat(type, read.width(), read.values(), read.validity());
      case CONSTANT -> Vector.constant(type, read.width(), read.values(), read.validity());
      case DICTIONARY -> {
        Dictionary entries =
            retyped.computeIfAbsent(
                read.dictionary(), old -> new Dictionary(retype(old.entries(), type), old.size()));
        yield Vector.coded(entries, read.width(), read.values(), read.validity());
      }
    };
  }

  @Override
  public void close() {
    reader.close();
    scan.close();
  }
}
