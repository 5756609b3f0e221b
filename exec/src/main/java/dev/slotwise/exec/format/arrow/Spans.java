package dev.slotwise.exec.format.arrow;

import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.type.Type;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Where some lists' elements are in their child array, in any of Arrow's three layouts. */
record Spans(@Nullable Vector starts, @Nullable Vector lengths, long from, int fixed) {
  static Spans of(ArrowField field, ArrowArray array, long from, int count, Arena arena) {
    int width = field.width();
    IntFunction<Vector> integers =
        buffer ->
            Vector.flat(
                Type.INT64,
                width,
                array.buffers().get(buffer).read(from * width, (long) count * width, arena),
                0);
    return switch (field.layout()) {
      case LIST ->
          new Spans(
              ArrayDecoder.offsets(array.buffers().get(1), width, from, count, arena), null, 0, 0);
      case LIST_VIEW -> new Spans(integers.apply(1), integers.apply(2), 0, 0);
      default -> new Spans(null, null, from, width);
    };
  }

  long start(int list) {
    return starts == null ? (from + list) * fixed : starts.getLong(list);
  }

  long length(int list) {
    return lengths == null ? start(list + 1) - start(list) : lengths.getLong(list);
  }
}
