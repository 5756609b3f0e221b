package dev.slotwise.planner.typing;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.text.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the typed, folded expressions that make, take apart and compare ARRAY and STRUCT values.
 */
public final class NestedCalls {
  /** The call that {@code =} becomes for nested values; unlike it, it is NULL for a NULL inside. */
  public static final String EQUAL = "$EQUAL";

  private static final String UNPACK = "$UNPACK";

  private final Calls calls;
  private final Coercion coercion;
  private final Folder folder;

  public NestedCalls(Calls calls) {
    this.calls = calls;
    this.coercion = calls.coercion();
    this.folder = calls.folder();
  }

  /** {@code [a, b]}, or with a {@code type}, {@code ARRAY<T>[a, b]}. */
  public Expr array(@Nullable Type type, List<Expr> elements) {
    if (type != null) {
      return nest(type, elements);
    }
    Type element = Coercion.common(elements, "The elements of an array");
    for (Expr given : elements) {
      element = element.equals(Coercion.UNTYPED) ? bound(given).type() : element;
    }
    return nest(Type.array(element), elements);
  }

  public Expr struct(List<String> names, List<Expr> fields) {
    List<Expr> typed = fields.stream().map(this::bound).toList();
    return nest(Type.struct(names, Exprs.types(typed)), typed);
  }

  /** A value of a given type, whose items are converted to fit. */
  public Expr nest(Type type, List<Expr> items) {
    if (type.kind() == Kind.STRUCT && items.size() != type.fields().size()) {
      throw mismatch(
          "%s has %d fields, but is given %d values"
              .formatted(type, type.fields().size(), items.size()));
    }
    List<Expr> converted = new ArrayList<>();
    for (Expr item : items) {
      Type wanted = type.item(converted.size());
      // In the standard dialect, 1.5 is a DECIMAL; in GoogleSQL's, it is a FLOAT64 that may become
      // one.
      boolean exact =
          wanted.kind() == Kind.DECIMAL
              && item instanceof Expr.Literal
              && item.type().equals(Type.FLOAT64);
      if (!exact && !NestedTypes.coerces(item, wanted)) {
        throw mismatch("%s cannot hold a value of type %s; use CAST".formatted(type, item.type()));
      }
      converted.add(coercion.convert(item, wanted));
    }
    return folder.fold(new Expr.Special(Expr.Form.NEST, List.copyOf(converted), type));
  }

  /** {@code value.name}. */
  public Expr field(Expr value, String name) {
    if (value.type().equals(Type.JSON)) {
      return subscript(value, LibraryCalls.text(name), 0, false);
    }
    return field(value, position(value.type(), name));
  }

  public Expr field(Expr struct, int position) {
    return unpack(
        Exprs.call("$FIELD", Type.BYTES, struct, integer(position)),
        NestedTypes.item(struct.type(), position));
  }

  /**
   * {@code array.name} in an UNNEST: that field of each element, with arrays there run together.
   */
  public Expr fieldOfEach(Expr array, String name) {
    Type struct = array.type().element();
    int position = position(struct, name);
    Expr fields =
        folder.fold(
            Exprs.call("$FIELDS", Type.array(struct.item(position)), array, integer(position)));
    return struct.item(position).kind() == Kind.ARRAY
        ? folder.fold(Exprs.call("$FLATTEN", struct.item(position), fields))
        : fields;
  }

  /** {@code value[position]}, counted from {@code base}. */
  public Expr subscript(Expr value, Expr position, int base, boolean safe) {
    if (value.type().equals(Type.JSON) && base == 0) {
      return calls.builtIn("$JSON_ITEM", "A subscript", List.of(value, position));
    }
    if (!Coercion.coerces(position, Kind.INT64)) {
      throw mismatch("A subscript must be INT64, but is " + position.type());
    }
    if (value.type().kind() == Kind.STRUCT) {
      if (!(position instanceof Expr.Literal literal
          && literal.value() instanceof Long index
          && index >= base
          && index - base < value.type().fields().size())) {
        throw mismatch(
            "The subscript of " + value.type() + " must be the constant position of a field");
      }
      return field(value, (int) (index - base));
    }
    return calls.bind(
        safe ? "$SAFE_ELEMENT" : "$ELEMENT",
        asArray(value, "A subscript"),
        position,
        integer(base));
  }

  /** Checks that an expression is an ARRAY; {@code what} starts the error's sentence. */
  public Expr asArray(Expr expr, String what) {
    if (!Coercion.coerces(expr, Kind.ARRAY)) {
      throw mismatch(what + " needs an ARRAY, but is given " + expr.type());
    }
    return coercion.convert(expr, Kind.ARRAY);
  }

  /** {@code value IN UNNEST(array)}. */
  public Expr contains(Expr value, Expr given) {
    List<Expr> both = alike(value, given, "IN UNNEST");
    IntervalCalls.checkNotInside(both.get(0).type(), "IN UNNEST of");
    IntervalCalls.checkNotInside(both.get(1).type(), "Searching");
    return calls.bind("$CONTAINS", orEmpty(both.get(1)), both.get(0));
  }

  Expr bucket(Expr point, Expr bounds) {
    NestedTypes.checkOrdered(point.type(), "RANGE_BUCKET");
    IntervalCalls.checkNotInside(bounds.type(), "RANGE_BUCKET of");
    return calls.bind("$RANGE_BUCKET", alike(point, bounds, "RANGE_BUCKET"));
  }

  /** An array of just the value, and the given array, in one type. */
  private List<Expr> alike(Expr value, Expr given, String what) {
    Expr array =
        Coercion.isUntyped(given)
            ? coercion.convert(given, Type.array(coercion.settle(value).type()))
            : asArray(given, what);
    Type element = array.type().element();
    Expr sample =
        array instanceof Expr.Literal
            ? new Expr.Literal(null, element)
            : new Expr.Column(0, element);
    Type type =
        Type.array(
            NestedTypes.settled(Coercion.common(List.of(sample, value), "The values of " + what)));
    return List.of(nest(type, List.of(value)), coercion.convert(array, type));
  }

  /** An empty array in place of NULL. */
  public Expr orEmpty(Expr array) {
    return calls.bind("COALESCE", array, nest(array.type(), List.of()));
  }

  /** A comparison of which an operand is nested. */
  Expr compare(String name, Expr left, Expr right) {
    if (!name.equals("=") && !name.equals("<>")) {
      NestedTypes.checkOrdered(left.type(), "The operator " + name);
      NestedTypes.checkOrdered(right.type(), "The operator " + name);
    }
    Type type = Coercion.common(List.of(left, right), "The operands of " + name);
    IntervalCalls.checkNotInside(type, "Comparing");
    Expr equal =
        folder.fold(
            Exprs.call(
                EQUAL, Type.BOOL, coercion.convert(left, type), coercion.convert(right, type)));
    return name.equals("=") ? equal : folder.not(equal);
  }

  /** Gives the call of a function whose result is {@code T} its type; others stay as they are. */
  Expr typed(Expr.Call call, Expr folded) {
    return Functions.resolve(call).returnsItem()
        ? unpack(folded, NestedTypes.item(call.arguments().get(0).type(), 0))
        : folded;
  }

  /** The value of a type in the bytes of an item. */
  public Expr unpack(Expr item, Type type) {
    return folder.fold(Exprs.call(UNPACK, type, folder.fold(item)));
  }

  /** A parameter cannot wait for its type inside another value, as a NULL can. */
  private Expr bound(Expr item) {
    return item instanceof Expr.Parameter ? coercion.settle(item) : item;
  }

  /** The position of the one field of that name. */
  public static int position(Type struct, String name) {
    if (struct.kind() != Kind.STRUCT) {
      throw mismatch(
          "A value of type %s has no field %s%s"
              .formatted(
                  Coercion.name(struct),
                  name,
                  struct.kind() == Kind.ARRAY ? "; use a subscript or UNNEST" : ""));
    }
    List<String> names = struct.fieldNames();
    int[] found =
        IntStream.range(0, names.size()).filter(i -> names.get(i).equalsIgnoreCase(name)).toArray();
    if (found.length == 0) {
      throw new QueryException(
          SqlState.UNKNOWN_COLUMN,
          struct
              + " has no field "
              + name
              + Spelling.suggest(name, names.stream().filter(n -> !n.isEmpty()).toList()));
    }
    if (found.length > 1) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT, struct + " has several fields named " + name);
    }
    return found[0];
  }

  private static Expr integer(long value) {
    return new Expr.Literal(value, Type.INT64);
  }

  private static QueryException mismatch(String message) {
    return new QueryException(SqlState.TYPE_MISMATCH, message);
  }
}
