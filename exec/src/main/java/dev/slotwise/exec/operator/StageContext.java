package dev.slotwise.exec.operator;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.memory.Budgets;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.shuffle.ShuffleSpace;
import dev.slotwise.exec.shuffle.Traffic;
import java.util.function.Consumer;

/**
 * What a stage's operators may use.
 *
 * @param traffic counts what the stage writes to shuffles, its own temporary ones included
 * @param notes takes a sentence for the plan about something decided at run time
 */
public record StageContext(
    Environment environment,
    ShuffleSpace shuffles,
    Budgets budgets,
    int slots,
    Traffic traffic,
    Consumer<String> notes) {
  public MemoryAccount account() {
    return environment.account();
  }

  /** The value of a constant that counts rows, such as a LIMIT. */
  public long rowCount(Expr constant, String clause) {
    return rowCount(environment, constant, clause);
  }

  public static long rowCount(Environment environment, Expr constant, String clause) {
    if (environment.evaluate(constant) instanceof Long count && count >= 0) {
      return count;
    }
    throw new QueryException(SqlState.BAD_ARGUMENT, clause + " must be neither negative nor NULL");
  }

  /**
   * How many rows a piece of a shuffle should have: enough to be worth handing out, few enough that
   * its state stays in the cache and every slot gets some.
   */
  public long pieceRows(long totalRows) {
    return Math.max(2 * Batch.CAPACITY, Math.min(8 * Batch.CAPACITY, totalRows / (2L * slots)));
  }
}
