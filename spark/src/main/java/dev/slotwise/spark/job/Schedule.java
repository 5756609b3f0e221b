package dev.slotwise.spark.job;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.StagedPlan;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/**
 * Runs each stage once its inputs are complete, and stages that do not need each other together.
 * Each round of a recursion has a schedule of its own, within that of the query.
 */
final class Schedule {
  private final Run run;
  private final Delivery delivery;
  private final StagedPlan plan;
  private final Executor threads;
  private final Map<Integer, CompletableFuture<Exchange>> shuffles = new HashMap<>();

  Schedule(Run run, Delivery delivery, StagedPlan plan, Executor threads) {
    this.run = run;
    this.delivery = delivery;
    this.plan = plan;
    this.threads = threads;
  }

  /** Completes once no stage is running any more, whether or not one has failed. */
  CompletableFuture<Exchange> result() {
    return shuffle(-1);
  }

  private synchronized CompletableFuture<Exchange> shuffle(int id) {
    CompletableFuture<Exchange> known = shuffles.get(id);
    if (known == null) {
      List<CompletableFuture<Exchange>> writers =
          plan.stages().stream()
              .filter(stage -> stage.outputShuffle() == id)
              .map(this::start)
              .toList();
      known =
          allOf(writers)
              .thenApply(
                  unused -> Exchange.union(writers.stream().map(CompletableFuture::join).toList()));
      shuffles.put(id, known);
    }
    return known;
  }

  private CompletableFuture<Exchange> start(Stage stage) {
    Map<Integer, CompletableFuture<Exchange>> inputs = new HashMap<>();
    for (int id : stage.shuffles()) {
      if (!(stage.source() instanceof Source.Recursion loop
          && (id == loop.all() || id == loop.next()))) {
        inputs.put(id, shuffle(id));
      }
    }
    return allOf(inputs.values())
        .thenApplyAsync(
            unused -> {
              Map<Integer, Exchange> complete = new HashMap<>();
              inputs.forEach((id, input) -> complete.put(id, input.join()));
              return execute(stage, complete);
            },
            threads);
  }

  private static CompletableFuture<Void> allOf(Collection<CompletableFuture<Exchange>> parts) {
    return CompletableFuture.allOf(parts.toArray(CompletableFuture<?>[]::new));
  }

  private Exchange execute(Stage stage, Map<Integer, Exchange> inputs) {
    try {
      run.check();
      Ledger.Entry entry = run.ledger.open(stage);
      if (stage.source() instanceof Source.Recursion loop) {
        inputs.put(loop.all(), recur(loop, inputs, entry));
      }
      return new Adaptation(run, delivery, plan, inputs).execute(entry);
    } catch (RuntimeException | Error e) {
      run.fail(e);
      throw e;
    }
  }

  private Exchange recur(
      Source.Recursion loop, Map<Integer, Exchange> inputs, Ledger.Entry reader) {
    Exchange current = requireNonNull(inputs.get(loop.current()));
    Exchange all = null;
    for (int count = 1; ; count++) {
      Schedule round = new Schedule(run, delivery, plan, threads);
      inputs.forEach(round::bind);
      round.bind(loop.current(), current);
      Exchange added = round.shuffle(loop.all()).join();
      all = all == null ? added : Exchange.union(List.of(all, added));
      round.bind(loop.all(), all);
      current = round.shuffle(loop.next()).join();
      if (current.rows() == 0) {
        reader.note(String.format(Locale.ROOT, "The recursion ended in round %,d.", count));
        return all;
      }
      if (count > Source.Recursion.MAX_ROUNDS) {
        throw loop.endless();
      }
    }
  }

  private synchronized void bind(int id, Exchange rows) {
    shuffles.put(id, CompletableFuture.completedFuture(rows));
  }
}
