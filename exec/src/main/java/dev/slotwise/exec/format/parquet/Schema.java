package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.parquet.write.Hints;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;

/** A file's columns as trees of lists, structs and leaves. A map is a list of structs. */
final class Schema {
  private static final String TOO_DEEP = "nesting more than " + Type.MAX_DEPTH + " deep";

  private final List<SchemaElement> elements;
  private final boolean ours;
  private final Map<String, String> hints = new HashMap<>();
  private final List<Node> columns = new ArrayList<>();
  private int next = 1;
  private int leaves;

  Schema(FileMetaData meta) {
    this.elements = meta.getSchema();
    this.ours = Hints.areTrusted(meta.getCreated_by());
    if (ours && meta.isSetKey_value_metadata()) {
      meta.getKey_value_metadata().forEach(pair -> hints.put(pair.getKey(), pair.getValue()));
    }
    int count = elements.isEmpty() ? 0 : elements.get(0).getNum_children();
    while (columns.size() < count) {
      columns.add(column());
    }
    if (leaves == 0 || next != elements.size()) {
      throw FileFault.damaged("the schema has no columns, or miscounts them");
    }
  }

  List<Node> columns() {
    return columns;
  }

  /** The number of chunks in a row group. */
  int leafCount() {
    return leaves;
  }

  /** Walks over the column first, so that reading it finds every element and ends. */
  private Node column() {
    int first = next;
    int leavesAfter = leaves;
    int end = first;
    String refusal = null;
    for (long open = 1; open > 0; open--) {
      if (end == elements.size()
          || elements.get(end).getNum_children() < 0
          || !elements.get(end).isSetRepetition_type()) {
        throw FileFault.damaged("the schema is incomplete");
      }
      SchemaElement element = elements.get(end++);
      open += element.getNum_children();
      if (element.getNum_children() == 0) {
        leavesAfter += element.isSetType() ? 1 : 0;
        refusal = refusal == null ? LeafTypes.refusal(element) : refusal;
      }
    }
    try {
      return refusal == null
          ? field(0, 0, 0)
          : Node.refused(elements.get(first).getName(), refusal);
    } catch (TooDeep e) {
      return Node.refused(elements.get(first).getName(), TOO_DEEP);
    } finally {
      next = end;
      leaves = leavesAfter;
    }
  }

  /** The next element, whose parent has these levels and is inside {@code depth} values. */
  private Node field(int definition, int repetition, int depth) {
    SchemaElement element = elements.get(next);
    return switch (element.getRepetition_type()) {
      case REQUIRED -> value(definition, repetition, depth);
      case OPTIONAL -> value(definition + 1, repetition, depth);
      case REPEATED ->
          list(
              element,
              definition,
              repetition,
              value(definition + 1, repetition + 1, deeper(depth)));
    };
  }

  /** The next element, whose own repetition is counted in the levels already. */
  private Node value(int definition, int repetition, int depth) {
    int index = next++;
    SchemaElement element = elements.get(index);
    String hint = hints.get(Hints.typeKey(index));
    if (element.getNum_children() == 0) {
      return Node.leaf(LeafTypes.column(element, leaves++, definition, repetition, ours, hint));
    } else if (isCollection(element)) {
      boolean wrapped = isList(element) && wrapsElement(element);
      next += wrapped ? 1 : 0;
      Node item =
          wrapped
              ? field(definition + 1, repetition + 1, deeper(depth))
              : isList(element)
                  ? value(definition + 1, repetition + 1, deeper(depth))
                  : entry(definition + 1, repetition + 1, deeper(depth));
      return list(element, definition, repetition, item);
    }
    List<String> names = new ArrayList<>();
    List<Node> children = new ArrayList<>();
    while (children.size() < element.getNum_children()) {
      names.add(
          Objects.requireNonNullElse(hints.get(Hints.nameKey(next)), elements.get(next).getName()));
      children.add(field(definition, repetition, deeper(depth)));
    }
    Type type =
        Hints.EMPTY_STRUCT.equals(hint)
            ? Type.struct(List.of(), List.of())
            : Type.struct(names, children.stream().map(Node::type).toList());
    return Node.group(element.getName(), type, definition, 0, children);
  }

  /** A map's entry, whose fields are a key and a value whatever the writer called them. */
  private Node entry(int definition, int repetition, int depth) {
    Node entry = value(definition, repetition, depth);
    if (entry.type().kind() != Kind.STRUCT) {
      return entry;
    } else if (entry.children().size() == 1) {
      return entry.children().get(0).definition() == definition ? entry.children().get(0) : entry;
    }
    return entry.type().fields().size() != 2
        ? entry
        : Node.group(
            entry.name(),
            Type.struct(List.of("key", "value"), Field.types(entry.type().fields())),
            definition,
            0,
            entry.children());
  }

  private static Node list(SchemaElement element, int definition, int repetition, Node item) {
    return Node.group(
        element.getName(), Type.array(item.type()), definition, repetition + 1, List.of(item));
  }

  /** Whether the element before {@link #next} is a list or map of the right shape. */
  private boolean isCollection(SchemaElement element) {
    boolean map =
        element.getConverted_type() == ConvertedType.MAP
            || (element.getConverted_type() == ConvertedType.MAP_KEY_VALUE && !isRepeated(element))
            || (element.isSetLogicalType() && element.getLogicalType().isSetMAP());
    return (map || isList(element))
        && element.getNum_children() == 1
        && isRepeated(elements.get(next));
  }

  private static boolean isList(SchemaElement element) {
    return element.getConverted_type() == ConvertedType.LIST
        || (element.isSetLogicalType() && element.getLogicalType().isSetLIST());
  }

  /** Whether a list has three levels. In the older forms, its repeated child is the element. */
  private boolean wrapsElement(SchemaElement list) {
    SchemaElement repeated = elements.get(next);
    return repeated.getNum_children() == 1
        && !isRepeated(elements.get(next + 1))
        && !repeated.getName().equals("array")
        && !repeated.getName().equals(list.getName() + "_tuple");
  }

  private static boolean isRepeated(SchemaElement element) {
    return element.getRepetition_type() == FieldRepetitionType.REPEATED;
  }

  private static int deeper(int depth) {
    if (depth == Type.MAX_DEPTH) {
      throw new TooDeep();
    }
    return depth + 1;
  }

  private static final class TooDeep extends RuntimeException {
    private static final long serialVersionUID = 1;
  }
}
