package dev.slotwise.exec.compile;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Computes expressions over batches, for one worker. A plain column is passed on uncopied. Decimals
 * run in 64 bits until a value overflows, and from that batch on in 128.
 */
public final class Projector implements AutoCloseable {
  private final List<Expr> exprs;
  private final Scratch scratch;
  private final DictionaryLifting lifting;
  private final @Nullable Vector[] literals;
  private final Buffer[] outputs;
  private final Variants<Plan> plans;
  private boolean overflowed;

  /**
   * For one combination of forms: the column that each output is, or -1; and the loops for those.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or shared.
  private record Plan(int[] passed, List<Pass> passes) {}

  /** One loop and the outputs that it computes, each with its width and whether it may be NULL. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or shared.
  private record Pass(Loop loop, boolean wide, int[] outputs, int[] widths, boolean[] nullable) {}

  public Projector(List<Expr> exprs, Environment environment) {
    this.exprs = new ArrayList<>();
    this.scratch = new Scratch(environment);
    this.lifting = new DictionaryLifting(environment);
    this.literals = new Vector[exprs.size()];
    this.outputs = new Buffer[exprs.size()];
    BitSet read = new BitSet();
    for (int i = 0; i < outputs.length; i++) {
      Expr expr = environment.bind(exprs.get(i));
      this.exprs.add(expr);
      outputs[i] = new Buffer(environment.account());
      if (expr instanceof Expr.Literal literal) {
        literals[i] = Values.constant(literal.type(), literal.value(), scratch.constants);
      } else if (!(expr instanceof Expr.Column)) {
        read.or(Exprs.columns(expr));
      }
    }
    this.plans = new Variants<>(read.stream().toArray(), this::plan);
  }

  /** Returns the same rows with the computed columns, valid until the next call. */
  public Batch project(Batch input) {
    Plan plan = plans.get(input);
    Batch batch = lifting.extend(input);
    scratch.results.reset();
    Vector[] result = new Vector[outputs.length];
    for (int i = 0; i < result.length; i++) {
      Vector literal = literals[i];
      if (literal != null) {
        result[i] = literal;
      } else if (plan.passed[i] >= 0) {
        result[i] = batch.column(plan.passed[i]);
      }
    }
    for (Pass pass : plan.passes) {
      try {
        run(pass, batch, result);
      } catch (ArithmeticException e) {
        if (pass.wide) {
          throw e;
        }
        overflowed = true;
        plans.clear();
        return project(input);
      }
    }
    return input.with(result);
  }

  /** The memory that the strings computed for the last batch took. */
  public long stringBytes() {
    return scratch.results.bytes();
  }

  private void run(Pass pass, Batch batch, Vector[] result) {
    int extent = batch.extent();
    for (int k = 0; k < pass.outputs.length; k++) {
      int output = pass.outputs[k];
      long bitmapBytes = pass.nullable[k] ? Validity.bytes(Batch.CAPACITY) : 0;
      long validity = outputs[output].reserve(bitmapBytes + (long) extent * pass.widths[k]);
      if (pass.nullable[k]) {
        Validity.setAllValid(validity, extent);
      }
      pass.loop.set(2 * k, validity + bitmapBytes).set(2 * k + 1, validity);
      result[output] =
          Vector.flat(
              exprs.get(output).type(),
              pass.widths[k],
              validity + bitmapBytes,
              pass.nullable[k] ? validity : 0);
    }
    pass.loop.run(batch);
    for (int output : pass.outputs) {
      if (pass.wide && result[output].type().kind() == Kind.DECIMAL) {
        result[output] = narrowed(result[output], batch);
      }
    }
  }

  /** Packs 128-bit decimals into 64 bits if they all fit, so that later loops stay narrow. */
  private static Vector narrowed(Vector wide, Batch batch) {
    int[] positions = batch.positions();
    long values = wide.values();
    for (int i = 0; i < batch.count(); i++) {
      long value = values + 16L * positions[i];
      if (OffHeap.getLong(value + 8) != OffHeap.getLong(value) >> 63
          && !wide.isNull(positions[i])) {
        return wide;
      }
    }
    for (int i = 0; i < batch.count(); i++) {
      OffHeap.putLong(values + 8L * positions[i], OffHeap.getLong(values + 16L * positions[i]));
    }
    return Vector.flat(wide.type(), 8, values, wide.validity());
  }

  private Plan plan(Batch sample) {
    List<Expr> lifted = new ArrayList<>();
    for (Expr expr : exprs) {
      lifted.add(lifting.rewrite(expr, sample));
    }
    Batch extended = lifting.extend(sample);
    int[] passed = new int[outputs.length];
    List<Pass> passes = new ArrayList<>();
    List<Integer> group = new ArrayList<>();
    int nodes = 0;
    for (int i = 0; i < passed.length; i++) {
      Expr expr = lifted.get(i);
      passed[i] = expr instanceof Expr.Column column ? column.index() : -1;
      if (passed[i] < 0 && literals[i] == null) {
        int size = ExprWriter.size(expr);
        if (nodes + size > ExprWriter.METHOD_NODES && !group.isEmpty()) {
          passes.add(pass(group, lifted, extended));
          group.clear();
          nodes = 0;
        }
        group.add(i);
        nodes += size;
      }
    }
    if (!group.isEmpty()) {
      passes.add(pass(group, lifted, extended));
    }
    return new Plan(passed, passes);
  }

  private Pass pass(List<Integer> group, List<Expr> lifted, Batch sample) {
    boolean wide = overflowed;
    for (int output : group) {
      wide |= ExprWriter.needsWide(lifted.get(output), sample);
    }
    Code code = new Code(new KernelSource(scratch, sample, wide, 2 * group.size())).openLoop();
    ExprWriter writer = new ExprWriter(code);
    int[] computed = new int[group.size()];
    int[] widths = new int[group.size()];
    boolean[] nullable = new boolean[group.size()];
    for (int k = 0; k < computed.length; k++) {
      computed[k] = group.get(k);
      Type type = lifted.get(computed[k]).type();
      Value value = writer.write(lifted.get(computed[k]));
      widths[k] = type.kind() == Kind.DECIMAL ? (wide ? 16 : 8) : type.maxWidth();
      nullable[k] = value.nullable();
      if (nullable[k]) {
        code.line(
            "if ("
                + value.isNull()
                + ") Validity.setNull("
                + code.argument(2 * k + 1)
                + ", p); else");
      }
      code.line(
          store(type, wide, code.argument(2 * k) + " + " + widths[k] + "L * p", value.code()));
    }
    return new Pass(
        code.source.compile(code.line("} return 0;")), wide, computed, widths, nullable);
  }

  private static String store(Type type, boolean wide, String address, String value) {
    return switch (type.kind()) {
      case BOOL -> "OffHeap.putByte(" + address + ", (byte) (" + value + " ? 1 : 0));";
      case DATE -> "OffHeap.putInt(" + address + ", (int) " + value + ");";
      case FLOAT64 -> "OffHeap.putDouble(" + address + ", " + value + ");";
      case STRING, JSON, BYTES, INTERVAL, ARRAY, STRUCT ->
          "Views.copy(" + value + ", " + address + ");";
      case DECIMAL ->
          (wide ? "Intrinsics.putInt128(" : "OffHeap.putLong(") + address + ", " + value + ");";
      default -> "OffHeap.putLong(" + address + ", " + value + ");";
    };
  }

  @Override
  public void close() {
    scratch.close();
    lifting.close();
    for (Buffer output : outputs) {
      output.close();
    }
  }
}
