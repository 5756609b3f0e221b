package dev.slotwise.exec.run;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.memory.Admission;
import dev.slotwise.exec.memory.ByteSize;
import dev.slotwise.exec.operator.join.JoinShape;
import dev.slotwise.exec.operator.join.JoinTable;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.exec.plan.Sink;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.shuffle.Range;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides how each join runs, once the real size of its build side is known: as one shared table,
 * with its sides exchanged, or partition by partition. The coordinator's lock guards it.
 */
final class JoinPlanning implements AutoCloseable {
  /** A build side is suspect when it has this many times its estimate, and is not small. */
  private static final int MISESTIMATE = 4;

  private static final int SMALL_BUILD = 1 << 16;

  /**
   * How long a table may wait for room: about what partitioning costs on slots that are crowded.
   */
  private static final long WAIT_NANOS_PER_BYTE = 50;

  private final Job job;
  private final StageGraph graph;
  private final Map<Integer, Shared> tables = new HashMap<>();

  /**
   * For each join whose probe side is being gathered to compare sizes: that shuffle, and its
   * build's.
   */
  private final Map<Integer, Integer> undecided = new HashMap<>();

  private record Shared(JoinTable table, Admission.Claim claim) {}

  /** A join step of a stage that has not started. */
  private record Site(StageRun run, int index, Step.Join join) {
    double estimatedProbeRows() {
      return run.stage().estimatedRows().get(index);
    }
  }

  /** What the stage that wrote a build side has yet to do. */
  sealed interface Due {}

  /** A table that is still to be built, and the rows that it takes. */
  record Construction(JoinTable table, Range rows, Admission.Claim claim) implements Due {}

  /** Waiting for room, and then deciding again. */
  record Wait(CompletableFuture<?> over, Supplier<@Nullable Due> then) implements Due {}

  JoinPlanning(Job job, StageGraph graph) {
    this.job = job;
    this.graph = graph;
  }

  boolean hasTable(int shuffle) {
    return tables.containsKey(shuffle);
  }

  JoinTable table(int shuffle) {
    return requireNonNull(tables.get(shuffle)).table;
  }

  /** Partitions from the start the build sides that are not expected to fit, which saves a pass. */
  void partitionLargeBuilds() {
    for (StageRun run : graph.runs()) {
      for (Step step : run.stage().steps()) {
        if (step instanceof Step.Join join
            && estimatedRows(join.build())
                    * join.spec().buildTypes().stream().mapToInt(Type::maxWidth).sum()
                > job.facilities.memory().limit() / 2.0) {
          Sink sink = new Sink.ToShuffle(join.build(), list(JoinShape.of(join.spec()).buildKeys()));
          graph
              .writersOf(join.build())
              .forEach(writer -> writer.replace(writer.stage().withSink(sink)));
        }
      }
    }
  }

  /** Reacts to a shuffle that has been written in full. {@code host} would build any table. */
  @Nullable Due written(int shuffle, StageRun host) {
    Integer waitingBuild = undecided.remove(shuffle);
    if (waitingBuild != null) {
      return place(smallerSide(requireNonNull(siteOf(waitingBuild)), shuffle), host);
    }
    Site site = siteOf(shuffle);
    if (site == null) {
      return null;
    }
    long rows = graph.shuffle(shuffle).sizes().rows();
    if (site.join.spec().kind() != JoinKind.MARK
        && rows > SMALL_BUILD
        && rows > MISESTIMATE * estimatedRows(shuffle)
        && rows > 2 * site.estimatedProbeRows()) {
      dropFilters(shuffle);
      int probe = graph.newShuffleId();
      split(site, new Sink.ToShuffle(probe, List.of()), new Source.Read(probe), site.index);
      undecided.put(probe, shuffle);
      return null;
    }
    return place(site, host);
  }

  private Site smallerSide(Site site, int probe) {
    Range probeRows = graph.shuffle(probe).all();
    Range buildRows = graph.shuffle(site.join.build()).all();
    if (JoinTable.bytesFor(probeRows) >= JoinTable.bytesFor(buildRows)) {
      return site;
    }
    Stage stage = site.run.stage();
    Step.Join swapped = new Step.Join(site.join.spec().swapped(), probe);
    List<Step> steps = new ArrayList<>(stage.steps());
    steps.set(0, swapped);
    List<Double> estimates = new ArrayList<>(stage.estimatedRows());
    estimates.set(0, estimatedRows(site.join.build()));
    site.run.replace(
        new Stage(
            stage.id(),
            new Source.Read(site.join.build()),
            List.copyOf(steps),
            stage.sink(),
            List.copyOf(estimates),
            stage.outputTypes()));
    site.run.note(
        String.format(
            Locale.ROOT,
            "The join's sides were exchanged: its build side had %,d rows and its probe side %,d.",
            buildRows.rows(),
            probeRows.rows()));
    return new Site(site.run, 0, swapped);
  }

  private @Nullable Due place(Site site, StageRun host) {
    long bytes = JoinTable.bytesFor(graph.shuffle(site.join.build()).all());
    return place(site.join.build(), host, System.nanoTime() + bytes * WAIT_NANOS_PER_BYTE);
  }

  private @Nullable Due place(int build, StageRun host, long deadline) {
    // Another join of the same stage may have moved this one since the last try.
    Site site = requireNonNull(siteOf(build));
    Shuffle shuffle = graph.shuffle(build);
    long bytes = JoinTable.bytesFor(shuffle.all());
    boolean possible =
        shuffle.sizes().rows() <= JoinTable.MOST_ROWS && !job.facilities.budgets().alwaysSpill();
    Admission.Claim claim = possible ? job.claims.tryTable(bytes) : null;
    CompletableFuture<?> room =
        possible && claim == null && System.nanoTime() - deadline < 0
            ? job.claims.awaitTableRoom(bytes, deadline)
            : null;
    if (room != null) {
      site.run.note("The join waited for memory that other work of its project held.");
      return new Wait(room, () -> place(build, host, deadline));
    }
    if (claim == null) {
      partition(site)
          .note(
              "The join's table would take "
                  + ByteSize.format(bytes)
                  + ", more than the job's share of memory, so it is joined in parts.");
      return null;
    }
    Set<Integer> filtered = new HashSet<>();
    double probes = site.estimatedProbeRows();
    for (StageRun run : graph.runs()) {
      if (run.stage().source() instanceof Source.TableScan scan) {
        for (Source.JoinFilter filter : scan.joinFilters()) {
          if (filter.build() == build) {
            filtered.add(filter.key());
            probes =
                Math.max(
                    probes, (double) job.request.tables().get(scan.table()).statistics().rows());
          }
        }
      }
    }
    JoinTable table =
        new JoinTable(
            JoinShape.of(site.join.spec()), shuffle, filtered, (long) probes, host.context);
    tables.put(build, new Shared(table, claim));
    return new Construction(table, shuffle.all(), claim);
  }

  /** Returns the stage that now does the join. */
  private StageRun partition(Site site) {
    JoinShape shape = JoinShape.of(site.join.spec());
    int build = site.join.build();
    dropFilters(build);
    if (shape.buildKeys().length > 0 && graph.shuffle(build).sizes().partitions() == 1) {
      Sink.ToShuffle sink = new Sink.ToShuffle(graph.newShuffleId(), list(shape.buildKeys()));
      graph.addBefore(
          site.run,
          new Stage(
              graph.newStageId(),
              new Source.Read(build),
              List.of(),
              sink,
              List.of((double) graph.shuffle(build).sizes().rows()),
              shape.spec().buildTypes()));
      build = sink.shuffle();
    }
    int probe = graph.newShuffleId();
    return split(
        site,
        new Sink.ToShuffle(probe, list(shape.probeKeys())),
        new Source.PartitionedJoin(site.join.spec(), probe, build),
        site.index + 1);
  }

  /** Ends a stage before its join, and adds one that goes on from step {@code resume}. */
  private StageRun split(Site site, Sink sink, Source source, int resume) {
    Stage stage = site.run.stage();
    site.run.replace(stage.before(site.index, sink, site.join.spec().probeTypes()));
    return graph.addAfter(site.run, stage.from(resume, graph.newStageId(), source));
  }

  private void dropFilters(int build) {
    for (StageRun run : graph.runs()) {
      if (run.stage().source() instanceof Source.TableScan scan
          && scan.shuffles().contains(build)) {
        run.replace(
            run.stage()
                .withSource(
                    scan.withJoinFilters(
                        scan.joinFilters().stream()
                            .filter(filter -> filter.build() != build)
                            .toList())));
      }
    }
  }

  private @Nullable Site siteOf(int build) {
    for (StageRun run : graph.runs()) {
      List<Step> steps = run.stage().steps();
      for (int index = 0; index < steps.size(); index++) {
        if (steps.get(index) instanceof Step.Join join && join.build() == build) {
          return new Site(run, index, join);
        }
      }
    }
    return null;
  }

  private double estimatedRows(int shuffle) {
    return graph.writersOf(shuffle).stream()
        .mapToDouble(writer -> writer.stage().estimatedOutputRows())
        .sum();
  }

  static List<Integer> list(int[] columns) {
    return Arrays.stream(columns).boxed().toList();
  }

  void closeTablesExcept(Set<Integer> needed) {
    tables.forEach(
        (shuffle, shared) -> {
          if (!needed.contains(shuffle)) {
            job.close(shared.table);
            shared.claim.close();
          }
        });
    tables.keySet().retainAll(needed);
  }

  @Override
  public void close() {
    closeTablesExcept(Set.of());
  }
}
