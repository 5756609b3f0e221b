package dev.slotwise.planner.typing;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.function.Overload;
import dev.slotwise.exec.text.Interval;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The functions of the library that are spelt in terms of others, and the optional arguments. */
public final class LibraryCalls {
  private static final Map<String, String> SAFE_OPERATORS =
      Map.of("SAFE_ADD", "+", "SAFE_SUBTRACT", "-", "SAFE_MULTIPLY", "*", "SAFE_NEGATE", "NEGATE");

  /** The names that {@link #bind} takes. */
  static final Set<String> NAMES =
      Set.of(
          "SAFE_ADD",
          "SAFE_SUBTRACT",
          "SAFE_MULTIPLY",
          "SAFE_NEGATE",
          "TYPEOF",
          "ERROR",
          "IFERROR",
          "ISERROR",
          "NULLIFERROR",
          "HLL_COUNT.EXTRACT");

  /** An argument that may be left out or given by name. */
  public record Option(String name, Expr absent) {}

  /**
   * The last arguments of a function.
   *
   * @param first the position of the first; -1 if any number of others come before them
   */
  public record Options(int first, List<Option> options) {}

  private LibraryCalls() {}

  /** The optional arguments of a function; null if it has none. */
  public static @Nullable Options options(String function) {
    Expr unlimited = new Expr.Literal(Long.MAX_VALUE, Type.INT64);
    return switch (function) {
      case "EDIT_DISTANCE" -> one(2, "max_distance", unlimited);
      case "FLOAT64" -> one(1, "wide_number_mode", text("round"));
      case "PARSE_JSON" -> one(1, "wide_number_mode", text("exact"));
      case "TO_JSON" -> one(1, "stringify_wide_numbers", Expr.FALSE);
      case "TO_JSON_STRING" -> one(1, "pretty_print", Expr.FALSE);
      case "JSON_SET" -> one(-1, "create_if_missing", Expr.TRUE);
      case "JSON_ARRAY_APPEND" -> one(-1, "append_each_element", Expr.TRUE);
      case "JSON_ARRAY_INSERT" -> one(-1, "insert_each_element", Expr.TRUE);
      case "MAKE_INTERVAL" ->
          new Options(
              0,
              Interval.FIELDS.stream()
                  .map(
                      field ->
                          new Option(
                              field.toLowerCase(Locale.ROOT), new Expr.Literal(0L, Type.INT64)))
                  .toList());
      case "JSON_KEYS" ->
          new Options(
              1, List.of(new Option("max_depth", unlimited), new Option("mode", text("strict"))));
      case "JSON_STRIP_NULLS" ->
          new Options(
              1,
              List.of(
                  new Option("json_path", text("$")),
                  new Option("include_arrays", Expr.TRUE),
                  new Option("remove_empty", Expr.FALSE)));
      default -> null;
    };
  }

  private static Options one(int position, String name, Expr absent) {
    return new Options(position, List.of(new Option(name, absent)));
  }

  public static Expr text(String value) {
    return new Expr.Literal(value, Type.STRING);
  }

  static Expr bind(Calls calls, String name, List<Expr> arguments) {
    String operator = SAFE_OPERATORS.get(name);
    int count = (operator == null || operator.equals("NEGATE")) && !name.equals("IFERROR") ? 1 : 2;
    Expr first = Calls.counted(name, arguments, count, count).get(0);
    if (operator != null) {
      return calls.safe(operator, arguments);
    }
    return switch (name) {
      case "TYPEOF" ->
          text(
              calls
                  .coercion()
                  .settle(first)
                  .type()
                  .toString()
                  .replace(Type.NUMERIC.toString(), "NUMERIC"));
      case "IFERROR", "NULLIFERROR", "ISERROR" -> {
        if (!Failing.canTest(first)) {
          throw new QueryException(
              SqlState.UNSUPPORTED,
              name + " of a random value, or of a subquery over an array, is not supported yet");
        }
        Expr fails = new Failing(calls).test(first);
        yield name.equals("ISERROR")
            ? fails
            : calls.bind("IF", fails, count == 2 ? arguments.get(1) : Coercion.NULL, first);
      }
      case "ERROR" ->
          failing(
              calls.builtIn("$ERROR", name, List.of(calls.bind("IFNULL", first, text("NULL")))),
              Coercion.UNTYPED);
      default ->
          calls.bind(
              "IFNULL", calls.builtIn(name, name, arguments), new Expr.Literal(0L, Type.INT64));
    };
  }

  public static boolean editsJson(String name) {
    return name.matches("JSON_(SET|ARRAY_APPEND|ARRAY_INSERT|STRIP_NULLS)");
  }

  /**
   * A call of a function that {@link #editsJson}. If an option is NULL, the value stays as it is.
   */
  public static Expr edited(Calls calls, String name, List<Expr> arguments, boolean safe) {
    int options = Math.min(arguments.size(), requireNonNull(options(name)).options().size());
    Expr edited = safe ? calls.safe(name, arguments) : calls.bind(name, arguments);
    List<Expr> absent =
        arguments.subList(arguments.size() - options, arguments.size()).stream()
            .map(option -> calls.bind("IS NULL", option))
            .toList();
    return calls.bind("IF", calls.bind("OR", absent), arguments.get(0), edited);
  }

  /** The distance between two arrays of dimensions and magnitudes. */
  public static Expr sparse(Calls calls, String name, List<Expr> vectors) {
    for (Type dimension : List.of(Type.INT64, Type.STRING)) {
      Type type = Type.array(Type.struct(List.of("", ""), List.of(dimension, Type.FLOAT64)));
      if (vectors.stream().allMatch(vector -> NestedTypes.coerces(vector, type))) {
        return calls.builtIn(
            "$SPARSE_" + name,
            name,
            vectors.stream().map(vector -> calls.coercion().convert(vector, type)).toList());
      }
    }
    throw new QueryException(
        SqlState.TYPE_MISMATCH,
        "Sparse vectors are both ARRAY<STRUCT<INT64, FLOAT64>> or both ARRAY<STRUCT<STRING, FLOAT64>>");
  }

  /** Whether CONCAT takes a value as its text. */
  static boolean isPrinted(Expr value) {
    return (!value.type().kind().isView() || value.type().equals(Type.INTERVAL))
        && !Coercion.isUntyped(value);
  }

  /** ERROR as a value of any type: a choice of NULLs, whose condition fails. */
  static Expr failing(Expr condition, Type type) {
    Expr none = new Expr.Literal(null, type);
    return Exprs.special(Expr.Form.CASE, type, condition, none, none);
  }

  /** The value of {@code JSON 'text'}. */
  public static Expr jsonLiteral(Calls calls, Expr text) {
    return calls.folder().require(calls.bind("PARSE_JSON", text, text("round")));
  }

  /** CAST with a FORMAT, and perhaps a time zone, after the value in {@code arguments}. */
  public static Expr castWithFormat(Calls calls, List<Expr> arguments, Type type, boolean safe) {
    List<Expr> typed = new ArrayList<>();
    for (Expr argument : arguments) {
      boolean date = typed.isEmpty() && type.equals(Type.STRING);
      typed.add(
          Coercion.isUntyped(argument)
              ? calls.coercion().convert(argument, date ? Type.DATETIME : Type.STRING)
              : argument);
    }
    List<Kind> kinds = typed.stream().map(argument -> argument.type().kind()).toList();
    if (Functions.overloads("$CAST_FORMAT").stream()
        .noneMatch(o -> o.arguments().equals(kinds) && o.result() == type.kind())) {
      throw new QueryException(
          SqlState.TYPE_MISMATCH,
          "There is no cast from %s to %s with a FORMAT%s"
              .formatted(typed.get(0).type(), type, kinds.size() > 2 ? " and a time zone" : ""));
    }
    Expr call = calls.folder().fold(new Expr.Call("$CAST_FORMAT", List.copyOf(typed), type));
    return safe ? orNull(calls, call) : call;
  }

  /** Makes a call give NULL where it would fail on a value. */
  public static Expr orNull(Calls calls, Expr call) {
    return call instanceof Expr.Call
        ? calls.folder().fold(Exprs.special(Expr.Form.SAFE, call.type(), call))
        : call;
  }

  /** Puts the arguments that a signature has as {@code ANY} or {@code ANY...} into one STRUCT. */
  static List<Expr> packed(String name, List<Expr> arguments, Coercion coercion) {
    List<Overload> overloads = Functions.overloads(name);
    List<String> written = overloads.size() == 1 ? overloads.get(0).written() : List.of();
    int first = Math.max(written.indexOf("ANY"), written.indexOf("ANY..."));
    int end = written.contains("ANY") ? first + 1 : arguments.size() - (written.size() - 2 - first);
    if (first < 0 || end < first || end > arguments.size()) {
      return arguments;
    }
    List<Expr> fields = arguments.subList(first, end).stream().map(coercion::settle).toList();
    List<Expr> packed = new ArrayList<>(arguments.subList(0, first));
    packed.add(coercion.pack(fields));
    packed.addAll(arguments.subList(end, arguments.size()));
    return packed;
  }
}
