package dev.slotwise;

import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.stats.StageStatistics;
import dev.slotwise.internal.explain.JobJson;
import dev.slotwise.internal.explain.Measurements;
import dev.slotwise.internal.explain.PlanText;
import dev.slotwise.internal.explain.StageNames;
import dev.slotwise.internal.report.HtmlReport;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

/** What a job had measured at one moment. */
public final class JobStatistics {
  private final Measurements measured;

  JobStatistics(Measurements measured) {
    this.measured = measured;
  }

  /** The job's {@link Job#id}, by which information_schema knows it. */
  public String jobId() {
    return measured.facts().id();
  }

  /** The state that the job was in. */
  public Job.State state() {
    return Job.State.valueOf(measured.state().name());
  }

  /** The time from the statement's submission to the job's end, or to now. */
  public Duration elapsed() {
    return Duration.ofNanos(measured.elapsedNanos());
  }

  /** The part of {@link #elapsed} that went into planning, or into finding a kept plan. */
  public Duration planningTime() {
    return Duration.ofNanos(measured.planningNanos());
  }

  /** The time that the job held slots, added over all of them. */
  public Duration slotTime() {
    return Duration.ofNanos(measured.execution().slotNanos());
  }

  /** The most memory that the job held at once, apart from tables and cached columns. */
  public long peakMemoryBytes() {
    return measured.execution().peakMemoryBytes();
  }

  /** All that the job wrote to spill files. */
  public long spilledBytes() {
    return measured.execution().spilledBytes();
  }

  /** The decoded size of the columns that the job has read from tables and files. */
  public long bytesProcessed() {
    return measured.bytesProcessed();
  }

  /** {@link #bytesProcessed} rounded up to a megabyte, and to at least 10MB for each table. */
  public long bytesBilled() {
    return measured.bytesBilled();
  }

  /** Whether the rows came from the result cache, so that no stage ran. */
  public boolean cacheHit() {
    return measured.mode() == Measurements.Mode.CACHED;
  }

  /** The rows that the job has committed to a table. */
  public long rowsWritten() {
    return measured.rowsWritten();
  }

  /** The stages as they run, each after its inputs. A statement that needs no slot has none. */
  public List<Stage> stages() {
    return IntStream.range(0, measured.execution().stages().size())
        .mapToObj(index -> new Stage(measured, index))
        .toList();
  }

  /** The job as BigQuery's API gives one, with its plan, timeline and performance insights. */
  public String toJson() {
    return JobJson.of(measured);
  }

  /** A report of the job as one web page, which loads nothing else and runs no script. */
  public String toHtml() {
    return HtmlReport.of(measured);
  }

  /** The text that {@code EXPLAIN ANALYZE} gives. It is for people, and its layout may change. */
  @Override
  public String toString() {
    return PlanText.of(measured);
  }

  /** One pipeline of the plan, which workers run side by side. */
  public static final class Stage {
    private final String name;
    private final List<Integer> inputs;
    private final StageStatistics counters;

    private final long recordsRead;

    private Stage(Measurements job, int index) {
      StagedPlan plan = job.execution().plan();
      this.name = StageNames.of(plan.stages().get(index));
      this.inputs = plan.inputsOf(plan.stages().get(index));
      this.counters = job.execution().stages().get(index);
      this.recordsRead = job.recordsRead(index);
    }

    /** The stage's number. Stages added while the job runs get higher ones. */
    public int id() {
      return counters.stage();
    }

    /** A name such as {@code S00: Input}. */
    public String name() {
      return name;
    }

    /** Where the stage is in its life. */
    public Job.State state() {
      return Job.State.valueOf(counters.state().name());
    }

    /** The ids of the stages whose output this one reads. */
    public List<Integer> inputStages() {
      return inputs;
    }

    /** The number of workers that ran the stage. */
    public int workers() {
      return counters.workers();
    }

    /** The pieces into which the input is divided. */
    public long parallelInputs() {
      return counters.parallelInputs();
    }

    /** The pieces that are done. Under a LIMIT a stage may end before all are. */
    public long completedParallelInputs() {
      return counters.completedParallelInputs();
    }

    /** The rows that came in, from its table and from other stages. */
    public long recordsRead() {
      return recordsRead;
    }

    /** The rows that went out. */
    public long recordsWritten() {
      return counters.recordsWritten();
    }

    /** The bytes handed to later stages. */
    public long shuffleOutputBytes() {
      return counters.shuffleOutputBytes();
    }

    /** The bytes of that output that went to disk. */
    public long shuffleOutputBytesSpilled() {
      return counters.shuffleOutputBytesSpilled();
    }

    /** The time that the stage held slots, added over all of them. */
    public Duration slotTime() {
      return Duration.ofNanos(counters.slotNanos());
    }

    /** The time that workers waited for a slot or for memory. */
    public Timing waitTime() {
      return new Timing(counters.waiting());
    }

    /** The time that workers spent reading input. */
    public Timing readTime() {
      return new Timing(counters.reading());
    }

    /** The time that workers spent in the stage's steps. */
    public Timing computeTime() {
      return new Timing(counters.computing());
    }

    /** The time that workers spent writing output. */
    public Timing writeTime() {
      return new Timing(counters.writing());
    }

    @Override
    public String toString() {
      return name;
    }
  }

  /** The time that a stage's workers spent in one activity. */
  public static final class Timing {
    private final StageStatistics.Timing timing;

    private Timing(StageStatistics.Timing timing) {
      this.timing = timing;
    }

    /** The time of the average worker. */
    public Duration average() {
      return Duration.ofNanos(timing.averageNanos());
    }

    /** The time of the slowest worker. */
    public Duration max() {
      return Duration.ofNanos(timing.maxNanos());
    }
  }
}
