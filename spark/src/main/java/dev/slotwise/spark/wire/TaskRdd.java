package dev.slotwise.spark.wire;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.Partition;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import scala.jdk.javaapi.CollectionConverters;
import scala.reflect.ClassTag$;

/** Tasks that each get a value of their own, and that Spark knows to need some shuffles. */
final class TaskRdd<V extends Serializable, T> extends RDD<T> {
  private static final long serialVersionUID = 1;

  /** What each task does. */
  interface Body<V, T> extends Serializable {
    Iterator<T> run(V value, TaskContext task);
  }

  private record Numbered<V>(int index, V value) implements Partition {}

  private final transient List<V> values;
  private final Body<V, T> body;

  TaskRdd(SparkContext spark, List<V> values, Stream<Intake> read, Body<V, T> body) {
    super(
        spark,
        CollectionConverters.asScala(read.flatMap(Intake::dependencies).distinct().toList())
            .toSeq(),
        ClassTag$.MODULE$.apply(Object.class));
    this.values = values;
    this.body = body;
  }

  @Override
  public Partition[] getPartitions() {
    return IntStream.range(0, values.size())
        .mapToObj(index -> new Numbered<>(index, values.get(index)))
        .toArray(Partition[]::new);
  }

  @Override
  @SuppressWarnings("unchecked") // The partitions are this class's own.
  public scala.collection.Iterator<T> compute(Partition partition, TaskContext task) {
    return CollectionConverters.asScala(body.run(((Numbered<V>) partition).value, task));
  }
}
