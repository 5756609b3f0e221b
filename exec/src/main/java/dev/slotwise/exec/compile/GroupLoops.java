package dev.slotwise.exec.compile;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.plan.AggregateCall;
import java.util.ArrayList;
import java.util.List;

/** The compiled loops of one worker's table of groups. They keep the groups' strings. */
public final class GroupLoops implements AutoCloseable {
  private static final int CALLS_PER_LOOP = 12;

  private final Scratch scratch;
  private final Variants<Loop> find;
  private final List<Variants<Loop>> updates = new ArrayList<>();

  /** {@code keys} are the input columns that hold the layout's keys. */
  public GroupLoops(GroupLayout layout, int[] keys, Environment environment) {
    Scratch own = new Scratch(environment);
    this.scratch = own;
    this.find = new Variants<>(keys, sample -> new FindWriter(layout, keys, own, sample).write());
    List<AggregateCall> calls = layout.calls();
    for (int start = 0; start < calls.size(); start += CALLS_PER_LOOP) {
      int from = start;
      int to = Math.min(calls.size(), from + CALLS_PER_LOOP);
      int[] arguments =
          calls.subList(from, to).stream()
              .mapToInt(AggregateCall::argument)
              .filter(argument -> argument >= 0)
              .toArray();
      updates.add(
          new Variants<>(
              arguments, sample -> new UpdateWriter(layout, own, sample).write(from, to)));
    }
  }

  /**
   * Sets {@code groups[i]} for the selected rows from {@code from} to {@code to}, adding groups to
   * a table that has room for all of them, and returns the new number of groups.
   */
  public int find(
      Batch batch,
      int from,
      int to,
      long[] hashes,
      long slots,
      int mask,
      long rows,
      int groupCount,
      int[] groups) {
    return find.get(batch)
        .set(FindWriter.FROM, from)
        .set(FindWriter.TO, to)
        .set(FindWriter.ROWS, rows)
        .set(FindWriter.SLOTS, slots)
        .set(FindWriter.MASK, mask)
        .set(FindWriter.GROUPS, groupCount)
        .run(batch, groups, hashes);
  }

  public void update(Batch batch, long rows, int[] groups) {
    for (Variants<Loop> update : updates) {
      update.get(batch).set(UpdateWriter.ROWS, rows).run(batch, groups);
    }
  }

  public long stringBytes() {
    return scratch.results.bytes();
  }

  /** Frees the strings of all groups. */
  public void forgetStrings() {
    scratch.results.reset();
  }

  @Override
  public void close() {
    scratch.close();
  }
}
