package dev.slotwise.exec.compile;

import dev.slotwise.exec.batch.Batch;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/**
 * Writes the loop that finds or adds each row's group in an open-addressed table. A slot holds the
 * low half of the hash above the group's number plus one.
 */
final class FindWriter {
  static final int ROWS = 0;
  static final int SLOTS = 1;
  static final int MASK = 2;
  static final int GROUPS = 3;
  static final int FROM = 4;
  static final int TO = 5;

  private static final int KEYS_PER_METHOD = 12;

  private final GroupLayout layout;
  private final int[] keys;
  private final KernelSource source;

  FindWriter(GroupLayout layout, int[] keys, Scratch scratch, Batch sample) {
    this.layout = layout;
    this.keys = keys;
    this.source = new KernelSource(scratch, sample, false, 6);
  }

  /**
   * The loop takes hashes in {@code words}, puts groups in {@code ints} and returns their total.
   */
  Loop write() {
    Code code = new Code(source);
    String rows = code.argument(ROWS);
    code.line(
            "int groups = (int) "
                + code.argument(GROUPS)
                + "; int mask = (int) "
                + code.argument(MASK)
                + ";")
        .openLoop(
            code.hoist("int", "(int) " + code.argument(FROM)),
            code.hoist("int", "(int) " + code.argument(TO)));
    int inline = Math.min(keys.length, KEYS_PER_METHOD);
    List<Value> values = read(code, 0, inline);
    StringBuilder equal = new StringBuilder(equal(0, values));
    StringBuilder store = new StringBuilder(store(0, values));
    for (int from = inline; from < keys.length; from += KEYS_PER_METHOD) {
      int to = Math.min(keys.length, from + KEYS_PER_METHOD);
      Code compares = new Code(source);
      equal
          .append(" && ")
          .append(
              source.addMethod(
                  "boolean",
                  compares.line("return " + equal(from, read(compares, from, to)) + ";"),
                  "row"));
      Code stores = new Code(source);
      store
          .append(source.addMethod("void", stores.line(store(from, read(stores, from, to))), "row"))
          .append(";\n");
    }
    code.line("long tag = words[i] << 32; int slot = (int) words[i] & mask; int group;")
        .line("while (true) {")
        .line(
            "long at = " + code.argument(SLOTS) + " + 8L * slot; long entry = OffHeap.getLong(at);")
        .line("if (entry == 0) {")
        .line(
            "group = groups++; OffHeap.putLong(at, tag | groups); long row = "
                + rows
                + " + "
                + layout.width()
                + "L * group;")
        .line(clear())
        .line(store.toString())
        .line("break; }")
        .line("if ((entry ^ tag) >>> 32 == 0) {")
        .line("group = (int) entry - 1; long row = " + rows + " + " + layout.width() + "L * group;")
        .line("if (" + equal + ") break; }")
        .line("slot = (slot + 1) & mask; }")
        .line("ints[i] = group; } return groups;");
    return source.compile(code);
  }

  private String clear() {
    if (layout.width() > 256) {
      return "OffHeap.fill(row, " + layout.width() + "L, (byte) 0);";
    }
    StringBuilder clear = new StringBuilder();
    for (int offset = 0; offset < layout.width(); offset += 8) {
      clear.append("OffHeap.putLong(row + ").append(offset).append(", 0L);");
    }
    return clear.toString();
  }

  private List<Value> read(Code code, int from, int to) {
    List<Value> values = new ArrayList<>();
    for (int key = from; key < to; key++) {
      values.add(code.readRaw(keys[key]));
    }
    return values;
  }

  private String equal(int from, List<Value> values) {
    StringJoiner all = new StringJoiner(" && ");
    for (int key = from; key < from + values.size(); key++) {
      Value value = values.get(key - from);
      Cell cell = cell(key);
      String flag = "OffHeap.getByte(row + " + layout.flag(key) + ")";
      String same = flag + " != 0 && " + cell.equalTo(value.code());
      all.add(
          value.nullable() ? "(" + value.isNull() + " ? " + flag + " == 0 : " + same + ")" : same);
    }
    return all.toString();
  }

  private String store(int from, List<Value> values) {
    StringBuilder all = new StringBuilder();
    for (int key = from; key < from + values.size(); key++) {
      Value value = values.get(key - from);
      all.append(value.nullable() ? "if (!" + value.isNull() + ") {" : "{")
          .append(cell(key).store(value.code()))
          .append("OffHeap.putByte(row + ")
          .append(layout.flag(key))
          .append(", (byte) 1); }\n");
    }
    return all.toString();
  }

  private Cell cell(int key) {
    return new Cell(
        layout.types().get(key),
        "row + " + layout.offset(key),
        source.sample.column(keys[key]).valueWidth());
  }
}
