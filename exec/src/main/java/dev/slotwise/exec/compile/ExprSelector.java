package dev.slotwise.exec.compile;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Selects the rows for which any BOOL expression is TRUE. */
public final class ExprSelector implements Selector {
  private static final double STRING_COST = 6;

  private final Expr condition;
  private final int[] columns;
  private final Scratch scratch;
  private final DictionaryLifting lifting;
  private final Variants<Loop> loops;
  private boolean overflowed;
  private double cost;

  public ExprSelector(Expr condition, Environment environment) {
    this.condition = environment.bind(condition);
    this.columns = Exprs.columns(condition).stream().toArray();
    this.scratch = new Scratch(environment);
    this.lifting = new DictionaryLifting(environment);
    this.loops = new Variants<>(columns, this::generate);
    this.cost = costOf(condition);
  }

  @Override
  public int[] columns() {
    return columns;
  }

  @Override
  public double cost() {
    return cost;
  }

  @Override
  public int select(Batch batch, int[] passed) {
    // The loop does not check each store.
    Objects.checkFromToIndex(0, batch.count(), passed.length);
    Loop loop = loops.get(batch);
    scratch.results.reset();
    try {
      return loop.run(lifting.extend(batch), passed);
    } catch (ArithmeticException e) {
      if (overflowed) {
        throw e;
      }
      overflowed = true;
      loops.clear();
      return select(batch, passed);
    }
  }

  private Loop generate(Batch input) {
    Expr lifted = lifting.rewrite(condition, input);
    Batch sample = lifting.extend(input);
    cost = costOf(lifted);
    Code code =
        new Code(
            new KernelSource(
                scratch, sample, overflowed || ExprWriter.needsWide(lifted, sample), 0));
    code.line("int passed = 0;").openLoop();
    if (Functions.anyCall(lifted, overload -> overload.result().isView())) {
      code.line("Intrinsics.dropStrings(context);");
    }
    String bit = arithmeticBit(lifted, code);
    if (bit == null) {
      bit = new ExprWriter(code).write(lifted).isTrue() + " ? 1 : 0";
    }
    return code.source.compile(
        code.line("OffHeap.putInt(ints, passed, p); passed += " + bit + "; } return passed;"));
  }

  /**
   * The simplest conditions as an int of 0 or 1. The JIT turns a boolean back into a branch when it
   * is true less than a fifth of the time, which is still often enough to mispredict.
   */
  private static @Nullable String arithmeticBit(Expr condition, Code code) {
    Batch sample = code.source.sample;
    if (condition instanceof Expr.Column column && !sample.column(column.index()).mayHaveNulls()) {
      return "(int) " + code.readRaw(column.index()).code();
    }
    if (!(condition instanceof Expr.Call call)
        || !List.of("<", "<=", ">", ">=").contains(call.name())) {
      return null;
    }
    for (Expr argument : call.arguments()) {
      if (!(argument instanceof Expr.Column column)
          || !argument.type().equals(call.arguments().get(0).type())
          || sample.column(column.index()).valueWidth() > 4
          || sample.column(column.index()).mayHaveNulls()) {
        return null;
      }
    }
    boolean less = call.name().startsWith("<");
    String lower = code.readRaw(((Expr.Column) call.arguments().get(less ? 0 : 1)).index()).code();
    String upper = code.readRaw(((Expr.Column) call.arguments().get(less ? 1 : 0)).index()).code();
    return "(int) (("
        + lower
        + " - "
        + upper
        + (call.name().endsWith("=") ? " - 1" : "")
        + ") >>> 63)";
  }

  private static double costOf(Expr expr) {
    if (expr instanceof Expr.Literal) {
      return 0;
    }
    double cost = expr.type().kind().isView() ? STRING_COST : 0.5;
    for (Expr argument : Exprs.arguments(expr)) {
      cost += costOf(argument);
    }
    return cost;
  }

  @Override
  public void close() {
    scratch.close();
    lifting.close();
  }
}
