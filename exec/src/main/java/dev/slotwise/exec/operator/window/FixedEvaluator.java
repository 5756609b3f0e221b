package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.type.Type;

/** A function whose values are numbers. */
abstract class FixedEvaluator extends Evaluator {
  final Results results;

  FixedEvaluator(Type type, MemoryAccount account) {
    this.results = new Results(type, account);
  }

  @Override
  void begin(long firstRow, int rows) {
    super.begin(firstRow, rows);
    results.start(rows);
  }

  @Override
  Vector vector() {
    return results.vector();
  }

  @Override
  public void close() {
    results.close();
  }
}
