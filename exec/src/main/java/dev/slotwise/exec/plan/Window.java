package dev.slotwise.exec.plan;

import dev.slotwise.exec.type.Type;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Window functions that share their partitions and order. Each adds a column to the input's.
 *
 * @param tieBreaks columns that order the rows that {@code order} leaves as peers
 */
public record Window(
    List<Integer> partition, List<SortKey> order, List<Integer> tieBreaks, List<WindowCall> calls)
    implements Serializable {
  public List<Type> outputTypes(List<Type> input) {
    return Stream.concat(input.stream(), calls.stream().map(WindowCall::type)).toList();
  }

  /** The order that brings each partition together, with its rows in the window's order. */
  public List<SortKey> sortKeys() {
    List<SortKey> keys = new ArrayList<>();
    partition.forEach(column -> keys.add(new SortKey(column, false, true)));
    keys.addAll(order);
    tieBreaks.forEach(column -> keys.add(new SortKey(column, false, true)));
    return keys;
  }

  /** The same window with each column at another position. */
  public Window renumber(UnaryOperator<Integer> position) {
    return new Window(
        partition.stream().map(position).toList(),
        order.stream()
            .map(
                key ->
                    new SortKey(position.apply(key.column()), key.descending(), key.nullsFirst()))
            .toList(),
        tieBreaks.stream().map(position).toList(),
        calls.stream().map(call -> call.renumber(position)).toList());
  }
}
