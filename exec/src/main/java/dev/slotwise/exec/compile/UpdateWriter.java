package dev.slotwise.exec.compile;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.plan.AggregateCall;
import dev.slotwise.exec.type.Kind;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Writes the loop that adds each row to the states of its group, for some of the aggregates. */
final class UpdateWriter {
  static final int ROWS = 0;

  private final GroupLayout layout;
  private final Code code;
  private final Map<Integer, Value> inputs = new HashMap<>();

  /** With no keys there is one row, whose counts and sums stay in registers until the loop ends. */
  private final boolean single;

  private final StringBuilder epilogue = new StringBuilder();

  UpdateWriter(GroupLayout layout, Scratch scratch, Batch sample) {
    this.layout = layout;
    this.code = new Code(new KernelSource(scratch, sample, false, 1));
    this.single = layout.keyCount() == 0;
  }

  /** The loop takes each row's group in {@code ints}. */
  Loop write(int from, int to) {
    String rows = code.argument(ROWS);
    if (single) {
      code.line("long row = " + rows + ";").openLoop();
    } else {
      code.openLoop().line("long row = " + rows + " + " + layout.width() + "L * ints[i];");
    }
    for (int call = from; call < to; call++) {
      update(layout.calls().get(call), layout.keyCount() + call);
    }
    return code.source.compile(code.line("}").line(epilogue.toString()).line("return 0;"));
  }

  private void update(AggregateCall call, int column) {
    int offset = layout.offset(column);
    if (call.argument() < 0) {
      add(offset, "1L");
      return;
    }
    Value input = inputs.computeIfAbsent(call.argument(), code::readRaw);
    Cell cell =
        new Cell(
            call.type(),
            "row + " + offset,
            code.source.sample.column(call.argument()).valueWidth());
    String flag = "row + " + layout.flag(column);
    String setFlag = "OffHeap.putByte(" + flag + ", (byte) 1);";
    code.line(input.nullable() ? "if (!" + input.isNull() + ") {" : "{");
    switch (call.op()) {
      case COUNT -> add(offset, "1L");
      case MERGE_COUNT -> mergeCount(offset, input.code());
      case SUM -> {
        if (single) {
          String seen = code.hoist("boolean", "false");
          code.line(seen + " = true;");
          epilogue.append("if (").append(seen).append(") ").append(setFlag);
        } else {
          code.line(setFlag);
        }
        sum(cell, offset, input.code());
      }
      case COMBINE -> {
        String operands = "(" + cell.address() + ", " + input.code() + ", context);";
        code.line("if (OffHeap.getByte(" + flag + ") != 0) Intrinsics.combine" + operands);
        code.line("else { Intrinsics.keepView" + operands + setFlag + "}");
      }
      case MIN, MAX, ANY_VALUE -> {
        String keep =
            call.type().kind().isView()
                ? "Intrinsics.keepView(" + cell.address() + ", " + input.code() + ", context);"
                : cell.store(input.code());
        code.line(
            "if (OffHeap.getByte("
                + flag
                + ") == 0"
                + orBetter(call, cell, input.code())
                + ") {"
                + keep
                + setFlag
                + "}");
      }
    }
    code.line("}");
  }

  private static String orBetter(AggregateCall call, Cell cell, String input) {
    if (call.op() == AggregateCall.Op.ANY_VALUE) {
      return "";
    }
    String worse = call.op() == AggregateCall.Op.MIN ? ">" : "<";
    return call.type().kind() == Kind.FLOAT64
        ? " || "
            + input
            + " != "
            + input
            + " || OffHeap.getDouble("
            + cell.address()
            + ") "
            + worse
            + " "
            + input
        : " || " + cell.compare(worse, input);
  }

  private void add(int offset, String amount) {
    String total = load("Long", offset);
    code.line(total + " += " + amount + ";");
    save("Long", offset, total);
  }

  /** Counts that are merged above a join multiply, and so can overflow. */
  private void mergeCount(int offset, String count) {
    String total = load("Long", offset);
    code.line(total + " = Intrinsics.addCounts(" + total + ", " + count + ");");
    save("Long", offset, total);
  }

  private void sum(Cell cell, int offset, String input) {
    if (cell.type().kind() == Kind.FLOAT64) {
      String total = load("Double", offset);
      code.line(total + " = Intrinsics.add(" + total + ", " + input + ");");
      save("Double", offset, total);
      return;
    }
    if (single && cell.inputWidth() <= 8) {
      sumOfBatch(cell, input);
      return;
    }
    String carries = cell.address() + " + 8";
    String carry =
        "OffHeap.putLong(" + carries + ", Intrinsics.carry(OffHeap.getLong(" + carries + "), ";
    String low = code.let("long", cell.low(input));
    if (cell.inputWidth() == 16) {
      code.line(carry + cell.high(input) + " - (" + low + " >> 63)));");
    }
    String total = load("Long", offset);
    String next = code.let("long", total + " + " + low);
    code.line(
        "if ((("
            + total
            + " ^ "
            + next
            + ") & ("
            + low
            + " ^ "
            + next
            + ")) < 0) "
            + carry
            + "("
            + low
            + " >> 63) | 1));");
    code.line(total + " = " + next + ";");
    save("Long", offset, total);
  }

  /**
   * Has no branch for overflow, so the JIT unrolls the loop. A batch of small values cannot wrap.
   */
  private void sumOfBatch(Cell cell, String input) {
    String wrapped = code.hoist("long", "0L");
    code.line(wrapped + " += " + input + ";");
    String upper = wrapped + " >> 32";
    if (cell.inputWidth() == 8) {
      upper = code.hoist("long", "0L");
      code.line(upper + " += " + input + " >> 32;");
    }
    epilogue.append("Intrinsics.addBatch(" + cell.address() + ", " + wrapped + ", " + upper + ");");
  }

  /** Names a variable that holds a Long or Double state. */
  private String load(String kind, int offset) {
    String javaType = kind.toLowerCase(Locale.ROOT);
    return single
        ? code.hoist(
            javaType, "OffHeap.get" + kind + "(" + code.argument(ROWS) + " + " + offset + ")")
        : code.let(javaType, "OffHeap.get" + kind + "(row + " + offset + ")");
  }

  private void save(String kind, int offset, String variable) {
    String statement = "OffHeap.put" + kind + "(row + " + offset + ", " + variable + ");";
    if (single) {
      epilogue.append(statement);
    } else {
      code.line(statement);
    }
  }
}
