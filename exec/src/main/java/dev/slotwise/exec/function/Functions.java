package dev.slotwise.exec.function;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Kind;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;

/** The table of built-in functions, read from the {@link SqlFunction} methods of each family. */
public final class Functions {
  private static final List<Class<?>> FAMILIES =
      List.of(
          Comparisons.class,
          Arithmetic.class,
          DecimalArithmetic.class,
          NumberCasts.class,
          TextCasts.class,
          TimeCasts.class,
          Like.class,
          Extraction.class,
          TimeAddition.class,
          TimeDifference.class,
          TimeTruncation.class,
          TimeConstruction.class,
          TimeZones.class,
          SplitSums.class,
          IntervalParts.class,
          Mathematics.class,
          Rounding.class,
          Extremes.class,
          Slicing.class,
          Trimming.class,
          Rewriting.class,
          NestedAccess.class,
          ArrayFunctions.class,
          ArrayFolds.class,
          ArrayGeneration.class,
          Splitting.class,
          VectorMath.class,
          Collecting.class,
          Checks.class);
  private static final Map<String, List<Overload>> BY_NAME = load(FAMILIES);

  /** The families that are read only when a name is not among the others. No name is in both. */
  private static final class Library {
    static final Map<String, List<Overload>> BY_NAME =
        load(
            List.of(
                Statistics.class,
                Sketches.class,
                Words.class,
                Encodings.class,
                RegularExpressions.class,
                Bits.class,
                Hyperbolic.class,
                Networks.class,
                TimeFormatting.class,
                Periods.class,
                NumberFormats.class,
                Intervals.class,
                NumericMath.class,
                UserCalls.class,
                Formatting.class,
                JsonQueries.class,
                JsonSearch.class,
                JsonConversions.class,
                JsonConstruction.class));

    static {
      assert Collections.disjoint(BY_NAME.keySet(), Functions.BY_NAME.keySet());
    }
  }

  private Functions() {}

  /** Every function's name, in upper case, and every operator's spelling. */
  public static Set<String> names() {
    Set<String> names = new TreeSet<>(BY_NAME.keySet());
    names.addAll(Library.BY_NAME.keySet());
    return names;
  }

  /** The signatures of a name; none if it is unknown. */
  public static List<Overload> overloads(String name) {
    List<Overload> common = BY_NAME.get(name);
    return common != null ? common : Library.BY_NAME.getOrDefault(name, List.of());
  }

  /** The signature that a call means. */
  public static Overload resolve(Expr.Call call) {
    for (Overload overload : overloads(call.name())) {
      if (overload.result() == call.type().kind() && overload.takes(call.arguments())) {
        return overload;
      }
    }
    List<Kind> kinds = call.arguments().stream().map(argument -> argument.type().kind()).toList();
    throw new QueryException(
        SqlState.INTERNAL,
        "Internal error: no function " + call.name() + kinds + " -> " + call.type());
  }

  /** Whether evaluating an expression can fail on some row. */
  public static boolean mayFail(Expr expr) {
    return (expr instanceof Expr.Call call && fails(call))
        || Exprs.arguments(expr).stream().anyMatch(Functions::mayFail);
  }

  /**
   * Whether a call itself can fail. This is sharper than {@link Overload#fails}, since it sees the
   * precisions and the literals.
   */
  public static boolean fails(Expr.Call call) {
    return resolve(call).fails() && !Infallible.test(call);
  }

  public static boolean isVolatile(Expr expr) {
    return anyCall(expr, overload -> overload.volatility() == Volatility.VOLATILE);
  }

  /** Whether any function that an expression calls passes {@code test}. */
  public static boolean anyCall(Expr expr, Predicate<Overload> test) {
    if (expr instanceof Expr.Call call && test.test(resolve(call))) {
      return true;
    }
    for (Expr argument : Exprs.arguments(expr)) {
      if (anyCall(argument, test)) {
        return true;
      }
    }
    return false;
  }

  private static Map<String, List<Overload>> load(List<Class<?>> families) {
    Map<String, List<Method>> bySignature = new TreeMap<>();
    for (Class<?> family : families) {
      for (Method method : family.getDeclaredMethods()) {
        SqlFunction definition = method.getAnnotation(SqlFunction.class);
        for (String signature : definition == null ? new String[0] : definition.value()) {
          for (String form : forEachView(signature)) {
            bySignature.computeIfAbsent(form, unused -> new ArrayList<>()).add(method);
          }
        }
      }
    }
    Map<String, List<Overload>> byName = new TreeMap<>();
    bySignature.forEach(
        (signature, methods) -> {
          Overload overload = define(signature, methods);
          byName.computeIfAbsent(overload.name(), unused -> new ArrayList<>()).add(overload);
        });
    byName.replaceAll((name, overloads) -> List.copyOf(overloads));
    return Map.copyOf(byName);
  }

  /** Of two twins, the wide method's annotation carries the properties. */
  private static Overload define(String signature, List<Method> methods) {
    int open = signature.indexOf('(');
    int close = signature.indexOf(") -> ");
    List<String> written = new ArrayList<>();
    for (String argument : signature.substring(open + 1, close).split(",", -1)) {
      if (!argument.isEmpty()) {
        written.add(argument.trim());
      }
    }
    List<Kind> arguments = written.stream().map(Functions::kind).toList();
    written.add(signature.substring(close + 5));
    Kind result = kind(written.get(arguments.size()));
    Method narrow = null;
    Method wide = null;
    for (Method method : methods) {
      if (method.getReturnType() == Int128.class
          || Arrays.asList(method.getParameterTypes()).contains(Int128.class)) {
        wide = method;
      } else {
        narrow = method;
      }
    }
    boolean decimal = result == Kind.DECIMAL || arguments.contains(Kind.DECIMAL);
    Method main = requireNonNull(decimal ? wide : narrow, signature);
    assert methods.size() == (narrow == null ? 0 : 1) + (wide == null ? 0 : 1)
        : "defined twice: " + signature;
    SqlFunction definition = requireNonNull(main.getAnnotation(SqlFunction.class));
    return new Overload(
        signature.substring(0, open),
        List.copyOf(arguments),
        result,
        narrow,
        main,
        definition.fails(),
        definition.nullable(),
        definition.volatility(),
        definition.decimal(),
        definition.doc(),
        List.copyOf(written));
  }

  private static List<String> forEachView(String signature) {
    return signature.contains("VIEW")
        ? Arrays.stream(Kind.values())
            .filter(Kind::isView)
            .map(kind -> signature.replace("VIEW", kind.name()))
            .toList()
        : List.of(signature);
  }

  private static Kind kind(String written) {
    if (written.startsWith("ANY")) {
      return Kind.STRUCT;
    }
    return written.equals("T")
        ? Kind.BYTES
        : written.startsWith("ARRAY") ? Kind.ARRAY : Kind.valueOf(written);
  }
}
