package dev.slotwise.exec.run;

import dev.slotwise.exec.operator.Cursor;
import dev.slotwise.exec.operator.Operator;
import dev.slotwise.exec.operator.WorkerContext;
import java.util.List;
import java.util.function.Function;

/**
 * What each worker of a stage is made from.
 *
 * @param operators the steps and then the sink; none for workers that only build a join table
 * @param workerBytes the memory that a worker claims before it starts
 * @param sourceComputes whether the source's time counts as computing rather than reading
 */
record Pipeline(
    Function<WorkerContext, Cursor> source,
    List<Function<WorkerContext, Operator>> operators,
    long workerBytes,
    boolean sourceComputes) {}
