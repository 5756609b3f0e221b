package dev.slotwise.spark.wire;

import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.table.Delegation;
import dev.slotwise.exec.table.Site;
import dev.slotwise.exec.table.Table;
import dev.slotwise.spark.task.Block;
import dev.slotwise.spark.task.Feed;
import dev.slotwise.spark.task.Fragment;
import dev.slotwise.spark.task.Outlet;
import dev.slotwise.spark.task.TaskRun;
import java.io.Serializable;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import scala.Product2;
import scala.Tuple2;

/**
 * What each task of a stage does in an executor.
 *
 * @param builds the joins' build sides, which all tasks read whole
 * @param caching whether columns of files may stay in the executor's memory
 */
public record StageTask(
    Fragment fragment,
    Map<Integer, Intake> builds,
    Outlet outlet,
    long memoryLimit,
    boolean caching)
    implements Serializable {
  private static final int TASK_SHIFT = 40;
  private static final int PARTITION_BITS = 8;

  /** A record's key orders blocks by task and then as they were made, and ends in the partition. */
  static int partitionOf(long key) {
    return (int) key & (Shuffle.PARTITIONS - 1);
  }

  Iterator<Product2<Long, byte[]>> run(Assignment own, TaskContext task, Reports reports) {
    Worksite worksite = Worksite.enter(memoryLimit);
    TaskRun run =
        new TaskRun(
            task.partitionId(),
            fragment.with(own.source()),
            worksite.executor,
            task::isInterrupted);
    task.addTaskCompletionListener(
        (TaskCompletionListener)
            unused -> {
              try {
                run.close();
              } finally {
                worksite.leave();
              }
            });
    Site site = worksite.site(caching);
    Map<Integer, Feed> feeds = Intake.open(builds);
    feeds.putAll(Intake.open(own.intakes()));
    Table table = own.share() == null ? null : own.share().open(site);
    if (outlet instanceof Outlet.Written written) {
      try (Delegation.Attempt attempt = written.order().begin(site)) {
        run.write(table, feeds, attempt);
      }
    } else {
      run.shuffle(table, feeds, (Outlet.Shuffled) outlet);
    }
    return new Records(run, task, reports);
  }

  /** The blocks of a run, after the last of which it reports. */
  private static final class Records implements Iterator<Product2<Long, byte[]>> {
    private final TaskRun run;
    private final TaskContext task;
    private final Reports reports;
    private @Nullable Block next;
    private long count;

    Records(TaskRun run, TaskContext task, Reports reports) {
      this.run = run;
      this.task = task;
      this.reports = reports;
      advance();
    }

    private void advance() {
      task.killTaskIfInterrupted();
      next = run.next();
      if (next == null) {
        reports.add(run.report());
      }
    }

    @Override
    public boolean hasNext() {
      return next != null;
    }

    @Override
    public Product2<Long, byte[]> next() {
      Block block = next;
      if (block == null) {
        throw new NoSuchElementException();
      }
      advance();
      long key =
          ((long) task.partitionId() << TASK_SHIFT)
              | (count++ << PARTITION_BITS)
              | block.partition();
      return new Tuple2<>(key, block.bytes());
    }
  }
}
