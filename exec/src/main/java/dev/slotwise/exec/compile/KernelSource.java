package dev.slotwise.exec.compile;

import dev.slotwise.exec.batch.Batch;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The source of one kernel while it is written, and the arguments that go with it. */
final class KernelSource {
  final Scratch scratch;

  /** A batch with the forms that the kernel is for. */
  final Batch sample;

  /** Whether decimals are 128-bit objects rather than longs. */
  final boolean wide;

  private final StringBuilder members = new StringBuilder(1024);
  private final List<Long> longs = new ArrayList<>();
  private final List<Object> objects = new ArrayList<>();
  private final Map<Integer, Integer> columns = new LinkedHashMap<>();
  private int names;

  /** The first {@code reserved} long arguments are left for {@link Loop#set}. */
  KernelSource(Scratch scratch, Batch sample, boolean wide, int reserved) {
    this.scratch = scratch;
    this.sample = sample;
    this.wide = wide;
    longs.addAll(Collections.nCopies(reserved, 0L));
  }

  String newName(String prefix) {
    return prefix + names++;
  }

  int addLong(long value) {
    longs.add(value);
    return longs.size() - 1;
  }

  int addObject(Object value) {
    objects.add(value);
    return objects.size() - 1;
  }

  /** The first of the arguments that hold a column's values, validity and dictionary. */
  int columnArguments(int column) {
    return columns.computeIfAbsent(
        column,
        unused -> {
          longs.addAll(List.of(0L, 0L, 0L));
          return longs.size() - 3;
        });
  }

  /** Adds a method of the position {@code p} and a {@code row} address; returns a call of it. */
  String addMethod(String returnType, Code code, String row) {
    String name = newName("part");
    members
        .append("static ")
        .append(returnType)
        .append(' ')
        .append(name)
        .append("(long[] longs, Object[] objects, FunctionContext context, int p, long row) {\n")
        .append(code.text())
        .append("}\n");
    return name + "(longs, objects, context, p, " + row + ")";
  }

  /** Adds {@code run} as the kernel's method, and compiles the kernel or finds it in the cache. */
  Loop compile(Code run) {
    members
        .append(
            "public int run(long[] longs, Object[] objects, FunctionContext context, int[] positions, int count, int[] ints, long[] words) {\n")
        .append("if (count == " + Kernel.PRIMING + ") return 0;\n")
        .append(run.text())
        .append("}\n");
    long[] values = new long[longs.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = longs.get(i);
    }
    int[] bindings = new int[2 * columns.size()];
    int next = 0;
    for (Map.Entry<Integer, Integer> column : columns.entrySet()) {
      bindings[next++] = column.getKey();
      bindings[next++] = column.getValue();
    }
    return new Loop(
        scratch.environment.kernels().get(members.toString()),
        values,
        objects.toArray(),
        scratch.context,
        bindings);
  }
}
