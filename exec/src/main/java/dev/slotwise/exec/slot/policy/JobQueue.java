package dev.slotwise.exec.slot.policy;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** The jobs that wait for admission to one reservation or warehouse. */
final class JobQueue<T> {
  private final Map<String, Set<Ticket<T>>> byProject = new HashMap<>();

  void add(Ticket<T> ticket) {
    byProject.computeIfAbsent(ticket.project(), unused -> new LinkedHashSet<>()).add(ticket);
  }

  void remove(Ticket<T> ticket) {
    Set<Ticket<T>> waiting = byProject.get(ticket.project());
    if (waiting != null && waiting.remove(ticket) && waiting.isEmpty()) {
      byProject.remove(ticket.project());
    }
  }

  int size(String project) {
    return byProject.getOrDefault(project, Set.of()).size();
  }

  @Nullable Ticket<T> oldest() {
    return first(project -> 0);
  }

  /** The oldest job of the projects whose rank is least. */
  @Nullable Ticket<T> first(ToIntFunction<String> rank) {
    if (byProject.isEmpty()) {
      return null;
    }
    return byProject.values().stream()
        .map(waiting -> waiting.iterator().next())
        .min(
            Comparator.<Ticket<T>>comparingInt(ticket -> rank.applyAsInt(ticket.project()))
                .thenComparingLong(ticket -> ticket.number))
        .orElseThrow();
  }
}
