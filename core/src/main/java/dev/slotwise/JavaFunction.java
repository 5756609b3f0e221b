package dev.slotwise;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A function that SQL can call, once it is given to {@link Slotwise#register}. The engine's threads
 * call it at the same time, in any order of rows. It holds a slot while it runs, so it should be
 * quick, and it must not run statements on the same engine.
 */
@FunctionalInterface
public interface JavaFunction {
  /**
   * Computes the value for one row.
   *
   * @param arguments of the classes that {@link SqlType} names, and null for NULL
   * @return null, or a value of the declared type in any class that a {@link Session} takes as a
   *     parameter
   * @throws Exception which fails the query with SQLSTATE 38000
   */
  @Nullable Object apply(List<@Nullable Object> arguments) throws Exception;
}
