package dev.slotwise.exec.compile;

import dev.slotwise.exec.function.FunctionContext;
import dev.slotwise.exec.memory.Arena;

/** The memory that one user of loops needs: constants for its lifetime, and results for a batch. */
final class Scratch implements AutoCloseable {
  final Environment environment;
  final Arena constants;
  final Arena results;
  final FunctionContext context;

  Scratch(Environment environment) {
    this.environment = environment;
    this.constants = new Arena(environment.account());
    this.results = new Arena(environment.account());
    this.context = environment.newContext(results);
  }

  @Override
  public void close() {
    constants.close();
    results.close();
  }
}
