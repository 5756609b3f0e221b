package dev.slotwise.spark.task;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.memory.Budgets;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.operator.sort.SortRanges;
import dev.slotwise.exec.run.Executor;
import dev.slotwise.exec.shuffle.HashPartitioner;
import dev.slotwise.exec.shuffle.Partitioner;
import dev.slotwise.exec.shuffle.Range;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.shuffle.ShuffleReader;
import dev.slotwise.exec.shuffle.ShuffleSpace;
import dev.slotwise.exec.shuffle.ShuffleWriter;
import dev.slotwise.exec.shuffle.Traffic;
import dev.slotwise.exec.spill.BlockCodec;
import dev.slotwise.exec.table.TableWriter;
import dev.slotwise.exec.type.Type;
import java.util.List;
import java.util.SplittableRandom;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a task's rows in a shuffle of this process, which spills as any does, and then gives them
 * out as blocks, partition by partition.
 */
final class Packer implements TableWriter, AutoCloseable {
  private static final long SAMPLE_BYTES = 64 << 10;

  /** Every task must choose the same ranges, whatever its executor's memory. */
  private static final Budgets SAMPLING = Budgets.of(1L << 30, 2);

  private final List<Type> types;
  private final Budgets budgets;
  private final Environment environment;
  private final MemoryAccount account;
  private final ShuffleSpace space;
  private final Traffic traffic = new Traffic();
  private final Shuffle shuffle;
  private final Outlet.Order order;
  private final ShuffleReader reader;
  private final BlockCodec codec;
  private final Buffer encoded;

  private final long[] rows = new long[Shuffle.PARTITIONS];
  private final long[] bytes = new long[Shuffle.PARTITIONS];
  private final CRC32C checksum = new CRC32C();
  private int partition = -1;
  private long rowsGiven;

  Packer(Executor executor, Fragment fragment, Outlet.Order order) {
    this.types = fragment.stage().outputTypes();
    this.budgets = executor.budgets();
    this.order = order;
    this.account = executor.memory().newAccount("A task's output");
    this.environment =
        new Environment(executor.kernels(), account, List.of(), fragment.zone(), fragment.now());
    // A shuffle whose spill has failed says so to whoever next writes or reads it.
    this.space = new ShuffleSpace(account, executor.spill(), budgets, unused -> {});
    boolean whole = order instanceof Outlet.Hashed hashed && hashed.keys().isEmpty();
    this.shuffle = space.create(types, whole ? 1 : Shuffle.PARTITIONS);
    this.reader = new ShuffleReader(types, space);
    this.codec = new BlockCodec(types, account);
    this.encoded = new Buffer(account);
  }

  @Override
  public long partBytes() {
    return ShuffleWriter.workingBytes(budgets);
  }

  @Override
  public Part newPart(MemoryAccount unused) {
    ShuffleWriter writer = new ShuffleWriter(shuffle, newPartitioner(), traffic);
    return new Part() {
      @Override
      public void append(Batch batch) {
        writer.write(batch);
      }

      @Override
      public boolean work() {
        return space.relieveStep();
      }

      @Override
      public void finish() {
        writer.flush();
      }

      @Override
      public void close() {
        writer.close();
      }
    };
  }

  private @Nullable Partitioner newPartitioner() {
    if (order instanceof Outlet.Ranged ranged) {
      try (Shuffle sample = space.create(types, 1);
          ShuffleWriter writer = new ShuffleWriter(sample, null, new Traffic());
          Blocks blocks = new Blocks(ranged.sample().iterator(), types, account)) {
        for (Batch batch = blocks.next(); batch != null; batch = blocks.next()) {
          writer.write(batch);
        }
        writer.flush();
        return new SortRanges(
            sample.all(),
            ranged.keys(),
            new StageContext(environment, space, SAMPLING, 1, traffic, unused -> {}));
      }
    }
    int[] keys = ((Outlet.Hashed) order).keys().stream().mapToInt(key -> key).toArray();
    return keys.length == 0 ? null : new HashPartitioner(keys, 0, Shuffle.PARTITIONS, environment);
  }

  /** All the rows, once the writing is over. */
  Range all() {
    return shuffle.all();
  }

  /** About {@code wanted} rows from all over, unless they are long. Comes before {@link #next}. */
  List<byte[]> sample(int wanted) {
    Range all = all();
    if (wanted == 0 || all.rows() == 0) {
      return List.of();
    }
    long count = Math.min(wanted, SAMPLE_BYTES / (all.bytes() / all.rows() + 1));
    try (RowBuffer sample = new RowBuffer(types, account)) {
      SplittableRandom random = new SplittableRandom(all.rows());
      for (Range stratum : all.split(count)) {
        long row = random.nextLong(stratum.from(), stratum.to());
        reader.open(new Range(shuffle, row, row + 1, 0));
        reader.readInto(sample);
      }
      return List.of(encode(sample.batch(0)));
    }
  }

  /** The next block, or null after the last. */
  @Nullable Block next() {
    int partitions = shuffle.sizes().partitions();
    while (!reader.hasNext()) {
      if (partition + 1 == partitions) {
        return null;
      }
      partition++;
      reader.open(shuffle.range(partition, partition + 1));
    }
    Batch batch = reader.next();
    Range own = shuffle.range(partition, partition + 1);
    int target = partitions > 1 ? partition : (int) (rowsGiven * Shuffle.PARTITIONS / own.rows());
    rowsGiven += batch.count();
    rows[target] += batch.count();
    bytes[target] += (long) ((double) own.bytes() * batch.count() / own.rows());
    byte[] block = encode(batch);
    checksum.update(target);
    checksum.update(block);
    return new Block(target, batch.count(), block);
  }

  private byte[] encode(Batch batch) {
    byte[] block = new byte[codec.encode(batch.columns(), batch.count(), encoded, 0)];
    OffHeap.copy(encoded.address(), block, 0, block.length);
    return block;
  }

  /** Describes the blocks, once all have been taken, and adds to the task's counters. */
  Report.Output output(@Nullable List<Block> handed, List<byte[]> sample, Counters counters) {
    counters.spilledBytes += traffic.spilledBytes();
    counters.shuffleBytes += traffic.writtenBytes();
    counters.peakMemoryBytes += account.peakBytes();
    return new Report.Output(rows, bytes, checksum.getValue(), handed, sample);
  }

  /** No part may still be running. */
  @Override
  public void close() {
    space.close();
    account.releaseAll();
    account.close();
  }
}
