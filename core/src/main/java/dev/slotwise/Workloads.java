package dev.slotwise;

import dev.slotwise.exec.slot.define.Resource;
import dev.slotwise.internal.engine.WorkloadControl;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.statement.Statement.DefineSlots.Verb;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Manages how an engine's slots are shared. Each method does what the SQL statement of its name
 * does, with the same options, and takes effect on running jobs. It is safe across threads.
 *
 * <pre>{@code
 * Workloads workloads = db.workloads();
 * workloads.create(Kind.RESERVATION, "etl", Map.of("slot_capacity", 4));
 * workloads.create(Kind.ASSIGNMENT, "etl.nightly", Map.of("assignee", "projects/tenant-a"));
 * }</pre>
 */
public final class Workloads {
  /** What is defined. */
  public enum Kind {
    /** A capacity commitment: slots that no baseline covers are idle slots for reservations. */
    CAPACITY,
    /** A baseline of slots, and a maximum to autoscale to. */
    RESERVATION,
    /** Sends a project's jobs to a reservation. It is named {@code reservation.name}. */
    ASSIGNMENT,
    /** Clusters of slots, for the sessions whose {@code warehouse} setting names it. */
    WAREHOUSE
  }

  private final WorkloadControl control;

  Workloads(WorkloadControl control) {
    this.control = control;
  }

  /** Defines something. An option's value is a whole number, a boolean or a string. */
  public void create(Kind kind, String name, Map<String, ?> options) {
    define(Verb.CREATE, kind, name, options);
  }

  /** Changes the given options and keeps the rest. A null value stands for the default. */
  public void alter(Kind kind, String name, Map<String, ?> options) {
    define(Verb.ALTER, kind, name, options);
  }

  /** Removes a definition. Its jobs go on wherever their projects are assigned. */
  public void drop(Kind kind, String name) {
    define(Verb.DROP, kind, name, Map.of());
  }

  /** The CREATE statements that would make all present definitions, in an order that works. */
  public List<String> ddl() {
    return SlotwiseException.call(control::ddl);
  }

  /** Does what {@link Job#cancel} does, to the job of any session with that {@link Job#id}. */
  public void cancel(String jobId) {
    SlotwiseException.run(() -> control.cancel(jobId));
  }

  private void define(Verb verb, Kind kind, String name, Map<String, ?> options) {
    Map<String, @Nullable String> texts = new LinkedHashMap<>();
    options.forEach(
        (option, value) ->
            texts.put(option.toLowerCase(Locale.ROOT), Objects.toString(value, null)));
    Statement.DefineSlots statement =
        new Statement.DefineSlots(verb, Resource.Kind.valueOf(kind.name()), name, false, texts);
    SlotwiseException.run(() -> control.define(statement));
  }
}
