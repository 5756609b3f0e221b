package dev.slotwise.exec.operator;

import java.util.ArrayList;
import java.util.List;

/** Merges adjacent small partitions, by their real sizes, into groups that are read together. */
public final class PartitionGroups {
  private PartitionGroups() {}

  /** The partitions from {@code from} up to but not including {@code to}. */
  public record Group(int from, int to) {}

  /** Says whether some partitions are small enough to be one group. */
  public interface Fit {
    boolean test(int from, int to);
  }

  /** Covers all partitions. One that does not fit even alone is a group of its own. */
  public static List<Group> of(int partitions, Fit fit) {
    if (fit.test(0, partitions)) {
      return List.of(new Group(0, partitions));
    }
    List<Group> groups = new ArrayList<>();
    int from = 0;
    for (int to = 1; to <= partitions; to++) {
      if (to == partitions || !fit.test(from, to + 1)) {
        groups.add(new Group(from, to));
        from = to;
      }
    }
    return groups;
  }
}
