package dev.slotwise.spark.job;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.plan.Sink;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Field;
import dev.slotwise.spark.task.Block;
import dev.slotwise.spark.task.Feed;
import dev.slotwise.spark.task.Fragment;
import dev.slotwise.spark.task.Outlet;
import dev.slotwise.spark.task.Report;
import dev.slotwise.spark.task.TaskRun;
import dev.slotwise.spark.wire.Assignment;
import dev.slotwise.spark.wire.Intake;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Sends tasks the rows of a table that only the driver has. The driver scans and filters it, and
 * each task fetches its own part of the wanted columns.
 */
final class Shipment implements Divider.Tasks {
  private final Run run;
  private final Ledger.Entry entry;
  private final Source.TableScan scan;
  private final Table table;
  private final int count;
  private @Nullable TaskRun reading;
  private long rowsSent;

  Shipment(Run run, Ledger.Entry entry, Source.TableScan scan, Table table, int count) {
    this.run = run;
    this.entry = entry;
    this.scan = scan;
    this.table = table;
    this.count = count;
  }

  @Override
  public long count() {
    return count;
  }

  @Override
  public Assignment get(long task) {
    TaskRun rows = reading == null ? read() : reading;
    List<byte[]> blocks = new ArrayList<>();
    long before = rowsSent;
    while (rowsSent < rows.rows() * (task + 1) / count) {
      run.check();
      Block block = requireNonNull(rows.next());
      blocks.add(block.bytes());
      rowsSent += block.rows();
    }
    Intake intake =
        new Intake(
            Field.types(scan.fields()), rowsSent - before, List.of(run.dispatch.share(blocks)));
    return new Assignment(scan, null, Map.of(Feed.SHIPPED, intake));
  }

  private TaskRun read() {
    Stage stage =
        new Stage(
            entry.stage().id(),
            scan.withJoinFilters(List.of()),
            List.of(),
            new Sink.ToResult(),
            List.of(entry.stage().estimatedRows().get(0)),
            Field.types(scan.fields()));
    TaskRun rows =
        new TaskRun(0, Fragment.of(stage, run.job.request()), run.job.executor(), run::isStopped);
    reading = rows;
    rows.shuffle(table, Map.of(), new Outlet.Shuffled(new Outlet.Hashed(List.of()), -1, 0));
    Report report = rows.report();
    entry.addOwn(report.counters(), true);
    report.throwFailure();
    entry.note(
        "Only the driver has %s, so its rows were sent to the executors.".formatted(scan.name()));
    return rows;
  }

  @Override
  public void close() {
    if (reading != null) {
      reading.close();
    }
  }
}
