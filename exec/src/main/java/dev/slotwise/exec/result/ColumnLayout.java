package dev.slotwise.exec.result;

import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.List;

/**
 * Where one column's Arrow buffers lie in a page, as distances from its start. Every column has a
 * validity bitmap. Integers take 64 bits, DATE 32, DECIMAL 128 and BOOL one; INTERVAL is text.
 *
 * @param offsets of an ARRAY, or of values whose sizes vary
 * @param children the elements of an ARRAY, or the fields of a STRUCT
 */
public record ColumnLayout(
    Type type,
    int count,
    int nulls,
    int validity,
    int offsets,
    int data,
    int dataBytes,
    List<ColumnLayout> children) {

  /** A range of the page's bytes. */
  public record Extent(int start, int length) {}

  /** The column's own buffers, in Arrow's order. */
  public List<Extent> buffers() {
    List<Extent> buffers = new ArrayList<>(3);
    buffers.add(new Extent(validity, (count + 7) >>> 3));
    if (hasOffsets(type)) {
      buffers.add(new Extent(offsets, Integer.BYTES * (count + 1)));
    }
    if (!type.kind().isNested()) {
      buffers.add(new Extent(data, dataBytes));
    }
    return buffers;
  }

  static boolean hasOffsets(Type type) {
    return type.kind().isView() && type.kind() != Kind.STRUCT;
  }
}
