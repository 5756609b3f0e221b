package dev.slotwise.planner.typing;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.text.Literals;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Builds the typed, folded expression for a function, an operator or a form such as CASE. */
public final class Calls {
  /** Before the name of a comparison, negates it. With NaN, the opposite comparison does not. */
  public static final String NOT = "NOT ";

  /** The functions that are built here and not defined by the executor. */
  private static final Set<String> FORMS =
      Set.of("COALESCE", "IFNULL", "NULLIF", "IF", "RANGE_BUCKET");

  /** Functions of two arguments that users may call with any number. */
  private static final Set<String> CHAINED = Set.of("CONCAT", "ARRAY_CONCAT", "GREATEST", "LEAST");

  private final Coercion coercion;
  private final Folder folder;

  public Calls(Coercion coercion, Folder folder) {
    this.coercion = coercion;
    this.folder = folder;
  }

  public Coercion coercion() {
    return coercion;
  }

  public NestedCalls nested() {
    return new NestedCalls(this);
  }

  public Folder folder() {
    return folder;
  }

  /** Whether a user may call a scalar function of this upper-case name. */
  public static boolean isFunction(String name) {
    return FORMS.contains(name)
        || LibraryCalls.NAMES.contains(name)
        || (Character.isLetter(name.charAt(0))
            && !Set.of("CAST", "NEGATE", "NOT", "LIKE").contains(name)
            && !Functions.overloads(name).isEmpty());
  }

  /** The names that {@link #isFunction} accepts. */
  public static List<String> functionNames() {
    return Stream.of(FORMS, LibraryCalls.NAMES, Functions.names())
        .flatMap(Set::stream)
        .distinct()
        .filter(Calls::isFunction)
        .sorted()
        .toList();
  }

  /** Whether a form reads its first operand more than once. */
  public static boolean repeatsFirstOperand(String name) {
    return Set.of("NULLIF", "BETWEEN", "IN", "SWITCH").contains(name);
  }

  public Expr bind(String name, Expr... arguments) {
    return bind(name, List.of(arguments));
  }

  /** Binds a function or operator by its name. SWITCH is a CASE whose first operand is compared. */
  public Expr bind(String name, List<Expr> arguments) {
    Expr ofIntervals = IntervalCalls.bind(this, name, arguments);
    if (ofIntervals != null) {
      return ofIntervals;
    }
    return switch (name) {
      case "AND" ->
          folder.and(arguments.stream().map(a -> condition(a, "An operand of AND")).toList());
      case "OR" ->
          folder.or(arguments.stream().map(a -> condition(a, "An operand of OR")).toList());
      case "NOT" -> folder.not(condition(arguments.get(0), "The operand of NOT"));
      case "IS NULL" ->
          special(Expr.Form.IS_NULL, Type.BOOL, List.of(coercion.settle(arguments.get(0))));
      case "IS UNKNOWN" ->
          bind("IS NULL", condition(arguments.get(0), "The operand of IS UNKNOWN"));
      case "IS TRUE" ->
          bind("COALESCE", condition(arguments.get(0), "The operand of IS TRUE"), Expr.FALSE);
      case "IS FALSE" ->
          bind("IS TRUE", folder.not(condition(arguments.get(0), "The operand of IS FALSE")));
      case "IS NOT DISTINCT FROM" ->
          special(
              Expr.Form.NOT_DISTINCT,
              Type.BOOL,
              unify(arguments, "The operands of IS DISTINCT FROM").stream()
                  .map(NestedTypes::canonical)
                  .toList());
      case "BETWEEN" ->
          bind(
              "AND",
              bind(">=", arguments.get(0), arguments.get(1)),
              bind("<=", arguments.get(0), arguments.get(2)));
      case "IN" -> in(arguments);
      case "RANGE_BUCKET" ->
          nested().bucket(counted(name, arguments, 2, 2).get(0), arguments.get(1));
      case "CASE" -> choice(arguments, "CASE");
      case "SWITCH" -> choice(compared(arguments), "CASE");
      case "IF" -> choice(counted(name, arguments, 3, 3), name);
      case "IFNULL" -> coalesce(counted(name, arguments, 2, 2), name);
      case "COALESCE" -> coalesce(counted(name, arguments, 1, Integer.MAX_VALUE), name);
      case "NULLIF" ->
          choice(
              List.of(bind("=", counted(name, arguments, 2, 2)), Coercion.NULL, arguments.get(0)),
              name);
      case "NOT =", "NOT <>", "NOT <", "NOT <=", "NOT >", "NOT >=", "NOT LIKE" ->
          folder.not(bind(name.substring(NOT.length()), arguments));

      case "+", "-" -> additive(name, arguments.get(0), arguments.get(1));
      default ->
          Folder.isComparison(name)
              ? comparison(name, arguments.get(0), arguments.get(1))
              : function(name, arguments);
    };
  }

  /** Binds a function that the executor defines; {@code shown} is what the user called it. */
  public Expr builtIn(String name, String shown, List<Expr> arguments) {
    Expr.Call call = Signatures.bind(name, shown, arguments, coercion);
    return nested().typed(call, folder.fold(call));
  }

  /** {@code SAFE.name(...)}, which gives NULL where the function itself would fail. */
  public Expr safe(String name, List<Expr> arguments) {
    if (name.equals("ERROR")) {
      return LibraryCalls.failing(safe("$ERROR", counted(name, arguments, 1, 1)), Coercion.UNTYPED);
    }

    if (Functions.overloads(name).isEmpty() || (CHAINED.contains(name) && arguments.size() != 2)) {
      Expr form = bind(name, arguments);
      // A form may come down to one of its arguments, whose failures still count.
      return arguments.contains(form) ? form : LibraryCalls.orNull(this, form);
    }
    Expr.Call call = Signatures.bind(name, name, arguments, coercion);
    return nested().typed(call, special(Expr.Form.SAFE, call.type(), List.of(call)));
  }

  /** Checks that an expression is a BOOL; {@code what} starts the error's sentence. */
  public Expr condition(Expr expr, String what) {
    if (!Coercion.coerces(expr, Kind.BOOL)) {
      throw new QueryException(
          SqlState.TYPE_MISMATCH, what + " must be BOOL, but is " + expr.type());
    }
    return coercion.convert(expr, Type.BOOL);
  }

  private Expr function(String name, List<Expr> arguments) {
    if (LibraryCalls.NAMES.contains(name)) {
      return LibraryCalls.bind(this, name, arguments);
    }
    if (name.equals("CONCAT") && arguments.stream().anyMatch(a -> a.type().kind() == Kind.ARRAY)) {
      return function("ARRAY_CONCAT", arguments);
    }
    if (name.equals("CONCAT") && arguments.stream().anyMatch(LibraryCalls::isPrinted)) {
      return function(
          name,
          arguments.stream()
              .map(a -> LibraryCalls.isPrinted(a) ? coercion.cast(a, Type.STRING, false) : a)
              .toList());
    }
    if (CHAINED.contains(name) && !arguments.isEmpty() && arguments.size() != 2) {
      if (arguments.size() == 1) {
        Expr only = arguments.get(0);
        return name.endsWith("CONCAT")
            ? Signatures.bind(name, name, List.of(only, only), coercion).arguments().get(0)
            : coercion.settle(only);
      }
      int half = arguments.size() / 2;
      return bind(
          name,
          function(name, arguments.subList(0, half)),
          function(name, arguments.subList(half, arguments.size())));
    }
    String shown =
        name.equals("NEGATE")
            ? "The operator -"
            : Character.isLetter(name.charAt(0)) ? name : "The operator " + name;
    return builtIn(name, shown, arguments);
  }

  private Expr additive(String name, Expr left, Expr right) {
    if (left.type().equals(Type.DATE) && right.type().kind() == Kind.INT64) {
      return builtIn(
          "$DATE_ADD_DAY", name, List.of(left, name.equals("-") ? bind("NEGATE", right) : right));
    }
    if (name.equals("+") && right.type().equals(Type.DATE) && left.type().kind() == Kind.INT64) {
      return builtIn("$DATE_ADD_DAY", name, List.of(right, left));
    }

    return function(name, List.of(rescale(left, right.type()), rescale(right, left.type())));
  }

  private Expr comparison(String name, Expr left, Expr right) {
    if (left.type().kind().isNested() || right.type().kind().isNested()) {
      return nested().compare(name, left, right);
    }
    return function(name, List.of(adapt(left, right.type()), adapt(right, left.type())));
  }

  /** Gives a literal the other operand's kind and scale where that keeps its value. */
  private static Expr adapt(Expr expr, Type other) {
    if (other.equals(Type.INT64)
        && expr instanceof Expr.Literal literal
        && literal.value() instanceof BigDecimal value
        && value.stripTrailingZeros().scale() <= 0) {
      return Literals.integer(value.setScale(0));
    }
    return rescale(expr, other, true);
  }

  private static Expr rescale(Expr expr, Type other) {
    return rescale(expr, other, false);
  }

  /** Dropping zeros would change the scale of a sum, so only a comparison may {@code shorten}. */
  private static Expr rescale(Expr expr, Type other, boolean shorten) {
    if (other.kind() != Kind.DECIMAL || !(expr instanceof Expr.Literal literal)) {
      return expr;
    }
    Object boxed =
        literal.value() instanceof Long whole ? BigDecimal.valueOf(whole) : literal.value();
    if (boxed instanceof BigDecimal value
        && (shorten ? value.stripTrailingZeros() : value).scale() <= other.scale()
        && value.precision() - value.scale() + other.scale() <= Type.MAX_PRECISION) {
      return Literals.decimal(value.setScale(other.scale()));
    }
    return expr;
  }

  private Expr in(List<Expr> arguments) {
    Expr value = arguments.get(0);
    List<Expr> adapted = new ArrayList<>(List.of(value));
    arguments.stream().skip(1).forEach(item -> adapted.add(adapt(item, value.type())));
    Type type = Coercion.common(adapted, "The values of IN");
    Set<Expr> constants = new LinkedHashSet<>();
    List<Expr> tests = new ArrayList<>();
    for (Expr item : adapted.subList(1, adapted.size())) {
      Expr converted = type.equals(Coercion.UNTYPED) ? item : toScale(item, type);
      if (!Coercion.isUntyped(converted)
          && !type.kind().isNested()
          && type.kind() != Kind.INTERVAL
          && type.kind() != Kind.JSON
          && (converted instanceof Expr.Literal || converted instanceof Expr.Parameter)) {
        constants.add(converted);
      } else {
        tests.add(bind("=", value, item));
      }
    }
    if (constants.size() == 1) {
      tests.add(0, bind("=", value, constants.iterator().next()));
    } else if (!constants.isEmpty()) {
      List<Expr> operands = new ArrayList<>(List.of(toScale(value, type)));
      operands.addAll(constants);
      tests.add(0, special(Expr.Form.IN, Type.BOOL, operands));
    }
    return folder.or(tests);
  }

  /** Converts to a type's kind and scale; the precision does not matter to a comparison. */
  private Expr toScale(Expr expr, Type type) {
    return !Coercion.isUntyped(expr)
            && expr.type().kind() == type.kind()
            && expr.type().scale() == type.scale()
        ? expr
        : coercion.convert(expr, type);
  }

  private List<Expr> compared(List<Expr> arguments) {
    List<Expr> operands = new ArrayList<>(arguments.subList(1, arguments.size()));
    for (int i = 0; i + 1 < operands.size(); i += 2) {
      operands.set(i, bind("=", arguments.get(0), operands.get(i)));
    }
    return operands;
  }

  private Expr choice(List<Expr> arguments, String name) {
    int last = arguments.size() - 1;
    List<Expr> results =
        unify(
            IntStream.rangeClosed(0, last)
                .filter(i -> i % 2 == 1 || i == last)
                .mapToObj(arguments::get)
                .toList(),
            "The results of " + name);
    List<Expr> operands = new ArrayList<>();
    for (int i = 0; i < last; i += 2) {
      operands.add(condition(arguments.get(i), "A condition of " + name));
      operands.add(results.get(i / 2));
    }
    operands.add(results.get(last / 2));
    return special(Expr.Form.CASE, results.get(0).type(), operands);
  }

  private Expr coalesce(List<Expr> arguments, String name) {
    List<Expr> operands = unify(arguments, "The arguments of " + name);
    return special(Expr.Form.COALESCE, operands.get(0).type(), operands);
  }

  private List<Expr> unify(List<Expr> exprs, String what) {
    Type common = Coercion.common(exprs, what);
    Type type = common.equals(Coercion.UNTYPED) ? coercion.settle(exprs.get(0)).type() : common;
    return exprs.stream().map(expr -> coercion.convert(expr, type)).toList();
  }

  private Expr special(Expr.Form form, Type type, List<Expr> operands) {
    return folder.fold(new Expr.Special(form, List.copyOf(operands), type));
  }

  /** Checks the number of arguments. */
  public static <T> List<T> counted(String name, List<T> arguments, int least, int most) {
    if (arguments.size() < least || arguments.size() > most) {
      String wanted =
          least == most
              ? "" + least
              : most == Integer.MAX_VALUE ? "at least " + least : least + " to " + most;
      throw new QueryException(
          SqlState.UNKNOWN_FUNCTION,
          "%s takes %s argument%s, not %d"
              .formatted(name, wanted, wanted.endsWith("1") ? "" : "s", arguments.size()));
    }
    return arguments;
  }
}
