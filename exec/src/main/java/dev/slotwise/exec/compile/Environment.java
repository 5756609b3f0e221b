package dev.slotwise.exec.compile;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.FunctionContext;
import dev.slotwise.exec.function.Interpreter;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.MemoryAccount;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What evaluating a job's expressions needs. */
public record Environment(
    KernelCache kernels,
    MemoryAccount account,
    List<@Nullable Object> parameters,
    ZoneId zone,
    Instant now) {
  /** Replaces the parameters in an expression by their values. */
  public Expr bind(Expr expr) {
    return parameters.isEmpty() ? expr : Exprs.bind(expr, parameters);
  }

  public FunctionContext newContext(Arena arena) {
    return new FunctionContext(arena, zone, now);
  }

  /** The boxed value of an expression that reads no column. */
  public @Nullable Object evaluate(Expr constant) {
    Expr bound = bind(constant);
    if (bound instanceof Expr.Literal literal) {
      return literal.value();
    }
    try (Arena arena = new Arena(account)) {
      return Interpreter.evaluate(bound, List.of(), newContext(arena));
    }
  }
}
