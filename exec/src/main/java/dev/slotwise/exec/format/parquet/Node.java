package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.type.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column, or a part of one: a leaf, a list with one child, or a struct.
 *
 * @param definition the least definition level at which it is not NULL. A list has an element from
 *     the next level up
 * @param repetition of a list, the repetition level at which it goes on
 * @param leaves those at or below it
 * @param refusal what keeps the column from being read, if anything does
 */
record Node(
    String name,
    Type type,
    int definition,
    int repetition,
    List<Node> children,
    List<ParquetColumn> leaves,
    @Nullable String refusal) {

  static Node leaf(ParquetColumn leaf) {
    return new Node(
        leaf.name(), leaf.type(), leaf.maxDefinition(), 0, List.of(), List.of(leaf), null);
  }

  static Node group(String name, Type type, int definition, int repetition, List<Node> children) {
    List<ParquetColumn> leaves = children.stream().flatMap(child -> child.leaves.stream()).toList();
    return new Node(name, type, definition, repetition, children, leaves, null);
  }

  /** A column that has a name, so that its neighbours can be queried, but no values. */
  static Node refused(String name, String refusal) {
    return new Node(name, Type.BYTES, 1, 0, List.of(), List.of(), refusal);
  }

  boolean isLeaf() {
    return children.isEmpty() && refusal == null;
  }
}
