package dev.slotwise.spark.wire;

import dev.slotwise.exec.type.Type;
import dev.slotwise.spark.task.Feed;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.Dependency;
import org.apache.spark.ShuffleDependency;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.broadcast.Broadcast;
import scala.Product2;
import scala.jdk.javaapi.CollectionConverters;

/** Where a task finds its rows of one shuffle. It gets them in the same order at every attempt. */
public record Intake(List<Type> types, long rows, List<Place> places) implements Serializable {
  /** Some of the blocks. */
  public sealed interface Place extends Serializable {
    Iterator<byte[]> open();
  }

  /** Blocks that travel with the task. */
  public record Enclosed(List<byte[]> blocks) implements Place {
    @Override
    public Iterator<byte[]> open() {
      return blocks.iterator();
    }
  }

  /** Blocks that each executor fetches once. */
  public record Shared(Broadcast<byte[][]> blocks) implements Place {
    @Override
    public Iterator<byte[]> open() {
      return Arrays.asList(blocks.value()).iterator();
    }
  }

  /** What some tasks wrote to some partitions. The upper bounds are exclusive. */
  public record Fetched(
      ShuffleDependency<Long, byte[], byte[]> shuffle,
      int fromTask,
      int toTask,
      int fromPartition,
      int toPartition)
      implements Place {
    /** The shuffle orders its keys, so everything is fetched before this returns. */
    @Override
    public Iterator<byte[]> open() {
      TaskContext task = TaskContext.get();
      scala.collection.Iterator<Product2<Long, byte[]>> records =
          SparkEnv.get()
              .shuffleManagerFor(shuffle)
              .<Long, byte[]>getReader(
                  shuffle.shuffleHandle(),
                  fromTask,
                  toTask,
                  fromPartition,
                  toPartition,
                  task,
                  task.taskMetrics().createTempShuffleReadMetrics())
              .read();
      return CollectionConverters.asJava(records.<byte[]>map(Product2::_2));
    }
  }

  /** Is called on the task's own thread, where Spark expects to hear of a failed fetch. */
  public Feed open() {
    List<Iterator<byte[]>> opened = places.stream().map(Place::open).toList();
    scala.collection.Iterator<byte[]> all =
        CollectionConverters.asScala(opened.iterator()).flatMap(CollectionConverters::asScala);
    return new Feed(types, rows, CollectionConverters.asJava(all));
  }

  /** Opens several, by the ids of their shuffles. */
  public static Map<Integer, Feed> open(Map<Integer, Intake> intakes) {
    Map<Integer, Feed> feeds = new HashMap<>();
    intakes.forEach((shuffle, intake) -> feeds.put(shuffle, intake.open()));
    return feeds;
  }

  /** Whether the driver has all the blocks at hand. */
  public boolean isEnclosed() {
    return places.stream().allMatch(Enclosed.class::isInstance);
  }

  Stream<Dependency<?>> dependencies() {
    return places.stream()
        .flatMap(
            place ->
                place instanceof Fetched fetched ? Stream.of(fetched.shuffle) : Stream.empty());
  }
}
