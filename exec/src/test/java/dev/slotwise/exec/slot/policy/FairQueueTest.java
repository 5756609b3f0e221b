package dev.slotwise.exec.slot.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import org.junit.jupiter.api.Test;

/** The policy on simulated slots and a simulated clock. */
final class FairQueueTest {
  private static final long QUANTUM = 1000;

  private final FairQueue<Work> queue = new FairQueue<>(QUANTUM);
  private final Map<String, Long> used = new HashMap<>();
  private final PriorityQueue<Running> running =
      new PriorityQueue<>(Comparator.comparingLong(Running::end));
  private long now;

  /** A unit that never finishes, and whose turns take {@code turn}. */
  private record Work(String name, long turn) {}

  private record Running(FairQueue.Turn<Work> turn, long end) {}

  private void addJob(String project, String name, int units, long turn) {
    FairQueue.Group<Work> job = queue.addJob(project);
    for (int unit = 0; unit < units; unit++) {
      queue.add(job, new Work(name, turn));
    }
  }

  private void simulate(int slots, long quanta) {
    used.clear();
    for (long end = now + quanta * QUANTUM; now < end; ) {
      while (running.size() < slots) {
        FairQueue.Turn<Work> turn = queue.next();
        if (turn == null) {
          break;
        }
        running.add(new Running(turn, now + turn.unit().turn));
      }
      Running done = running.remove();
      Work work = done.turn.unit();
      now = done.end;
      used.merge(work.name, work.turn, Long::sum);
      queue.finish(done.turn, work.turn);
      queue.add(done.turn.job(), work);
    }
  }

  private void assertShare(String name, double share) {
    double total = used.values().stream().mapToLong(Long::longValue).sum();
    assertThat(used.get(name) / total).as(name).isBetween(share - 0.02, share + 0.02);
  }

  @Test
  void projectsShareEquallyHoweverManyJobsTheyHave() {
    addJob("a", "alone", 8, QUANTUM);
    for (int job = 0; job < 20; job++) {
      addJob("b", job == 0 ? "one of twenty" : "others", 8, QUANTUM);
    }
    simulate(8, 2000);
    assertShare("alone", 0.5);
    assertShare("one of twenty", 0.025);
  }

  @Test
  void aShareThatIsNotUsedGoesToTheOthers() {
    addJob("a", "narrow", 100, QUANTUM);
    addJob("b", "wide", 2000, QUANTUM);
    simulate(1000, 100);
    assertShare("narrow", 0.1);
  }

  @Test
  void aUnitThatOverrunsOwesTheTime() {
    addJob("a", "slow", 2, 10 * QUANTUM);
    addJob("b", "quick", 2, QUANTUM / 10);
    simulate(2, 5000);
    assertShare("slow", 0.5);
  }

  @Test
  void aNewcomerCannotSpendTheTimeBeforeItCame() {
    addJob("a", "early", 4, QUANTUM);
    simulate(2, 5000);
    addJob("b", "late", 4, QUANTUM);
    simulate(2, 200);
    assertShare("late", 0.5);
  }
}
