package dev.slotwise.exec.operator.aggregate;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.compile.GroupLayout;
import dev.slotwise.exec.type.Type;
import java.util.List;

/** Numbers the distinct keys that one worker sees, from 0 in order of arrival. */
public final class GroupNumbers implements AutoCloseable {
  private static final long CODE_BYTES = 64 << 10;

  private final GroupTable table;
  private final int[] zeros;

  public GroupNumbers(List<Type> types, List<Integer> keys, Environment environment) {
    this.table =
        new GroupTable(
            new GroupLayout(keys.stream().map(types::get).toList(), List.of()),
            keys.stream().mapToInt(Integer::intValue).toArray(),
            CODE_BYTES,
            environment);
    this.zeros = new int[keys.isEmpty() ? Batch.CAPACITY : 0];
  }

  /** The number of each selected row's key, valid until the next call. */
  public int[] of(Batch batch) {
    table.add(batch);
    return zeros.length > 0 ? zeros : table.lastGroups();
  }

  public int count() {
    return table.groupCount();
  }

  public long bytes() {
    return table.bytes();
  }

  /** Forgets all keys. */
  public void clear() {
    table.clear();
  }

  @Override
  public void close() {
    table.close();
  }
}
