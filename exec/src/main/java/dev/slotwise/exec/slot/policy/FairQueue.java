package dev.slotwise.exec.slot.policy;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Decides who runs next: equal slot time among projects, then among a project's jobs, and a job's
 * units in rotation. It has no threads and no clock; its caller locks it and reports the times.
 *
 * <p>A turn is charged in advance and corrected afterwards, so a group cannot take every slot at
 * once, and a unit that overruns owes the time. A group that had nothing to run is moved up to the
 * present when it returns, so it cannot spend saved-up credit.
 */
final class FairQueue<T> {
  private final long quantum;
  private final Group<T> root = new Group<>(null, "");
  private final Map<String, Group<T>> projects = new HashMap<>();
  private long arrivals;

  /** A project, or a job within one. */
  static final class Group<T> {
    private final @Nullable Group<T> parent;
    private final String name;
    private final TreeSet<Group<T>> ready = new TreeSet<>(Group::compare);
    private final ArrayDeque<T> units = new ArrayDeque<>();
    private long used;
    private long arrival;

    /** The time that the child which was picked last had used. */
    private long present;

    private int jobs;
    private boolean queued;

    private Group(@Nullable Group<T> parent, String name) {
      this.parent = parent;
      this.name = name;
    }

    private int compare(Group<T> other) {
      return used != other.used
          ? Long.compare(used, other.used)
          : Long.compare(arrival, other.arrival);
    }
  }

  /** A unit whose turn it is, and its job. */
  record Turn<T>(Group<T> job, T unit) {}

  FairQueue(long quantum) {
    this.quantum = quantum;
  }

  Group<T> addJob(String project) {
    Group<T> parent = projects.computeIfAbsent(project, name -> new Group<>(root, name));
    parent.jobs++;
    return new Group<>(parent, "");
  }

  /** Says that a job will add no more units. Those it has added still get their turns. */
  void removeJob(Group<T> job) {
    Group<T> project = requireNonNull(job.parent);
    if (--project.jobs == 0) {
      projects.remove(project.name);
    }
  }

  void add(Group<T> job, T unit) {
    job.units.add(unit);
    charge(job, 0);
  }

  /** Takes back a job's waiting units. */
  List<T> withdraw(Group<T> job) {
    List<T> units = List.copyOf(job.units);
    job.units.clear();
    charge(job, 0);
    return units;
  }

  int jobsOf(String project) {
    Group<T> group = projects.get(project);
    return group == null ? 0 : group.jobs;
  }

  /** The projects that have a unit waiting. */
  int waitingProjects() {
    return root.ready.size();
  }

  @Nullable Turn<T> next() {
    if (root.ready.isEmpty()) {
      return null;
    }
    Group<T> group = root;
    while (!group.ready.isEmpty()) {
      Group<T> child = group.ready.first();
      group.present = Math.max(group.present, child.used);
      group = child;
    }
    T unit = group.units.remove();
    charge(group, quantum);
    return new Turn<>(group, unit);
  }

  /** Reports how long a turn really took. */
  void finish(Turn<T> turn, long nanos) {
    charge(turn.job, nanos - quantum);
  }

  /** Adds time to a job and its ancestors, and puts each in or out of its parent's queue. */
  private void charge(Group<T> job, long nanos) {
    for (Group<T> group = job; group.parent != null; group = group.parent) {
      Group<T> parent = group.parent;
      boolean wasQueued = group.queued;
      if (wasQueued) {
        parent.ready.remove(group);
      }
      group.used += nanos;
      group.queued = !group.units.isEmpty() || !group.ready.isEmpty();
      if (group.queued) {
        if (!wasQueued) {
          // One quantum of slack keeps the refund of a short turn, and lets a newcomer go first.
          group.used = Math.max(group.used, parent.present - quantum);
          group.arrival = arrivals++;
        }
        parent.ready.add(group);
      }
    }
  }
}
