package dev.slotwise.spark.job;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.plan.Sink;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.stats.StageStatistics;
import dev.slotwise.exec.type.Type;
import dev.slotwise.spark.task.Report;
import dev.slotwise.spark.wire.Intake;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ShuffleDependency;
import org.jspecify.annotations.Nullable;

/** A complete shuffle, as the driver knows it: its sizes, and where each task's blocks are. */
final class Exchange {
  /**
   * What one launch of tasks made.
   *
   * @param shuffle null if they ran on the driver
   */
  record Wave(
      @Nullable ShuffleDependency<Long, byte[], byte[]> shuffle, List<Report.Output> tasks) {}

  /**
   * Some partitions, as the {@code part}th of {@code parts} equal shares of the tasks wrote them.
   */
  record Cut(int from, int to, int part, int parts) {
    static final Cut ALL = new Cut(0, Shuffle.PARTITIONS, 0, 1);

    Cut whole() {
      return new Cut(from, to, 0, 1);
    }
  }

  final List<Type> types;

  /** The columns whose hash divides it, if any do. */
  final List<Integer> keys;

  final List<Wave> waves;

  private final long[] rows = new long[Shuffle.PARTITIONS];
  private final long[] bytes = new long[Shuffle.PARTITIONS];

  private Exchange(List<Type> types, List<Integer> keys, List<Wave> waves) {
    this.types = types;
    this.keys = keys;
    this.waves = waves;
  }

  static Exchange of(Stage writer, List<Wave> waves) {
    List<Integer> keys = writer.sink() instanceof Sink.ToShuffle sink ? sink.keys() : List.of();
    Exchange exchange = new Exchange(writer.outputTypes(), keys, waves);
    waves.forEach(wave -> wave.tasks.forEach(task -> exchange.count(task.rows(), task.bytes())));
    return exchange;
  }

  /** The rows of one or more, which are partitioned alike. */
  static Exchange union(List<Exchange> parts) {
    Exchange first = parts.get(0);
    List<Wave> waves = new ArrayList<>();
    parts.forEach(part -> waves.addAll(part.waves));
    Exchange all = new Exchange(first.types, first.keys, waves);
    parts.forEach(part -> all.count(part.rows, part.bytes));
    return all;
  }

  private void count(long[] moreRows, long[] moreBytes) {
    Arrays.setAll(rows, partition -> rows[partition] + moreRows[partition]);
    Arrays.setAll(bytes, partition -> bytes[partition] + moreBytes[partition]);
  }

  long rows() {
    return Arrays.stream(rows).sum();
  }

  /** Its size, in which a row counts even if it has no columns. */
  long weight() {
    return Arrays.stream(bytes).sum() + rows();
  }

  long weight(int partition) {
    return bytes[partition] + rows[partition];
  }

  /** The most parts that a {@link Cut} can usefully have. */
  int mostParts() {
    return waves.stream().mapToInt(wave -> wave.tasks.size()).max().orElse(1);
  }

  List<byte[]> sample() {
    return waves.stream()
        .flatMap(wave -> wave.tasks.stream())
        .flatMap(task -> task.sample().stream())
        .toList();
  }

  StageStatistics.Partitions spread(int shuffle) {
    long all = rows();
    return keys.isEmpty()
        ? new StageStatistics.Partitions(shuffle, 1, all, all)
        : new StageStatistics.Partitions(
            shuffle, rows.length, all, Arrays.stream(rows).max().orElse(0));
  }

  /** The blocks that the driver has come first, as one place, unless there are none. */
  Intake intake(Cut cut) {
    List<byte[]> enclosed = new ArrayList<>();
    List<Intake.Place> places = new ArrayList<>();
    long count = 0;
    for (Wave wave : waves) {
      int first = wave.tasks.size() * cut.part / cut.parts;
      int end = wave.tasks.size() * (cut.part + 1) / cut.parts;
      boolean fetches = false;
      for (Report.Output task : wave.tasks.subList(first, end)) {
        long own = Arrays.stream(task.rows(), cut.from, cut.to).sum();
        count += own;
        if (task.handed() == null) {
          fetches |= own > 0;
        } else {
          task.handed().stream()
              .filter(block -> block.partition() >= cut.from && block.partition() < cut.to)
              .forEach(block -> enclosed.add(block.bytes()));
        }
      }
      if (fetches) {
        places.add(new Intake.Fetched(requireNonNull(wave.shuffle), first, end, cut.from, cut.to));
      }
    }
    if (!enclosed.isEmpty()) {
      places.add(0, new Intake.Enclosed(enclosed));
    }
    return new Intake(types, count, places);
  }
}
