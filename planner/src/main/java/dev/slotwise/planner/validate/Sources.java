package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Lookup;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.logical.Bound;
import dev.slotwise.planner.logical.Node;
import dev.slotwise.planner.logical.PlanBuilder;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.logical.Repeatable;
import dev.slotwise.planner.text.Spelling;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the tables, views, files and table functions of one statement. */
final class Sources {
  private static final Map<String, String> READERS =
      Map.of(
          "READ_PARQUET", "parquet", "READ_CSV", "csv", "READ_JSON", "json", "READ_ARROW", "arrow");
  static final String SERIES = "generate_series";

  final UserFunctions functions;
  final ColumnValues values;
  private final Catalog catalog;
  private final PlanBuilder builder;
  private final Function<SqlText, Binder.Result> viewBinder;
  private final List<Lookup> lookups = new ArrayList<>();
  private final Map<String, Catalog.Entry> entries = new HashMap<>();
  private final Map<List<?>, Table> files = new HashMap<>();
  private final Map<Catalog.ViewEntry, Source> views = new HashMap<>();
  private final Set<Catalog.ViewEntry> viewsInProgress = new HashSet<>();

  Sources(Catalog catalog, PlanBuilder builder, Function<SqlText, Binder.Result> viewBinder) {
    this.catalog = catalog;
    this.builder = builder;
    this.viewBinder = viewBinder;
    this.values = new ColumnValues(builder.calls(), this);
    this.functions = new UserFunctions(catalog, builder, this, lookups::add);
  }

  List<Lookup> lookups() {
    return List.copyOf(lookups);
  }

  /** Asks the catalog once for each name, so that a statement sees one snapshot of a table. */
  Catalog.Entry entry(Name name, Collection<String> localNames) {
    String key = String.join("\0", name.parts()).toLowerCase(Locale.ROOT);
    Catalog.Entry entry = entries.get(key);
    if (entry == null) {
      entry = catalog.find(name);
      if (entry == null) {
        throw unknownTable(name, localNames);
      }
      entries.put(key, entry);
      lookups.add(new Lookup.Named(name, entry));
    }
    return entry;
  }

  boolean exists(Name name) {
    return catalog.find(name) != null;
  }

  List<Catalog.Listed> listed(@Nullable Name schema) {
    List<Catalog.Listed> items = catalog.listed(schema);
    lookups.add(new Lookup.Listed(schema, items));
    return items;
  }

  private QueryException unknownTable(Name name, Collection<String> localNames) {
    List<Name> known = catalog.names();
    String advice =
        known.stream()
            .filter(other -> other.last().equalsIgnoreCase(name.last()))
            .map(other -> "; did you mean " + other + "?")
            .findFirst()
            .orElse(
                Spelling.suggest(
                    name.toString(),
                    Stream.concat(localNames.stream(), known.stream().map(Name::toString))
                        .toList()));
    if (advice.isEmpty() && name.parts().size() > 1 && READERS.containsValue(name.last())) {
      advice = "; to read a file, put its path in single quotes";
    }
    return new QueryException(SqlState.UNKNOWN_TABLE, "Unknown table " + name + advice);
  }

  Source named(Name name, Collection<String> localNames) {
    Source arguments = functions.arguments(name);
    if (arguments != null) {
      return arguments;
    }
    Catalog.Entry entry = entry(name, localNames);
    if (!(entry instanceof Catalog.ViewEntry view)) {
      return table(((Catalog.TableEntry) entry).table());
    }
    Source source = views.get(view);
    if (source == null) {
      source = view(name, view);
      views.put(view, source);
    }
    return source;
  }

  Source table(Table table) {
    return Source.of(
        table.fields().stream().map(Field::name).toList(),
        Field.types(table.fields()),
        builder,
        columns -> new Node.TableScan(table, columns));
  }

  Source leaf(List<String> names, List<Type> types, Function<List<Expr.Column>, Node> leaf) {
    return Source.of(names, types, builder, leaf);
  }

  private Source view(Name name, Catalog.ViewEntry view) {
    if (!viewsInProgress.add(view)) {
      throw new QueryException(SqlState.INVALID_STATEMENT, "View " + name + " refers to itself");
    }
    try {
      Binder.Result query = viewBinder.apply(SqlText.of(view.sql(), view.dialect()));
      PlanBuilder.Columns plan = builder.compute(query.plan().node(), selected(view, query));
      Node node =
          Repeatable.varies(plan.node())
              ? new Node.Once(plan.node(), builder.newId())
              : plan.node();
      return new Source(
          view.columns(),
          Exprs.types(plan.columns()),
          () -> builder.copy(node, plan.columns()).bound());
    } catch (QueryException e) {
      throw new QueryException(e.state(), "View " + name + " cannot be read. " + e.getMessage(), e);
    } finally {
      viewsInProgress.remove(view);
    }
  }

  /** The tables under a star may have other columns by now, so the view finds its own by name. */
  private static List<Expr> selected(Catalog.ViewEntry view, Binder.Result query) {
    List<String> names = query.names();
    if (names.equals(view.selected())) {
      return query.plan().values();
    }
    List<Expr> values = new ArrayList<>();
    for (String wanted : view.selected()) {
      int[] found =
          IntStream.range(0, names.size())
              .filter(i -> names.get(i).equalsIgnoreCase(wanted))
              .toArray();
      if (found.length != 1) {
        throw new QueryException(
            SqlState.UNKNOWN_COLUMN,
            "Its query now has %s named %s; CREATE OR REPLACE VIEW makes it anew"
                .formatted(found.length == 0 ? "no column" : "several columns", wanted));
      }
      values.add(query.plan().values().get(found[0]));
    }
    return values;
  }

  Source file(@Nullable String format, Expr path, Map<String, Object> options) {
    if (path instanceof Expr.Parameter) {
      throw new QueryException(SqlState.UNSUPPORTED, "A file's path cannot be a parameter");
    }
    List<String> paths = paths(path);
    return table(
        files.computeIfAbsent(
            Arrays.asList(format, paths, options),
            key -> {
              Table table = catalog.open(format, paths, options);
              lookups.add(new Lookup.Opened(format, paths, options, table));
              return table;
            }));
  }

  private static List<String> paths(Expr path) {
    if (path instanceof Expr.Literal literal && literal.value() != null) {
      List<@Nullable Object> items =
          path.type().kind() == Kind.ARRAY
              ? BoxedNested.items(path.type(), literal.value())
              : List.of(literal.value());
      if (!items.isEmpty() && items.stream().allMatch(String.class::isInstance)) {
        return items.stream().map(String::valueOf).toList();
      }
    }
    throw new QueryException(
        SqlState.TYPE_MISMATCH,
        "A file's path must be a string in quotes, or an array of one or more");
  }

  /** A table function of constant arguments. */
  Source function(String name, List<Expr> arguments, Map<String, Object> options) {
    String format = READERS.get(name.toUpperCase(Locale.ROOT));
    if (format != null) {
      return file(format, Calls.counted(name, arguments, 1, 1).get(0), options);
    }
    if (!name.equalsIgnoreCase(SERIES)) {
      List<String> known =
          Plans.concat(
              List.of(SERIES), READERS.values().stream().map(f -> "read_" + f).sorted().toList());
      throw new QueryException(
          SqlState.UNKNOWN_FUNCTION,
          "Unknown table function " + name + Spelling.suggest(name, known));
    }
    if (!options.isEmpty()
        || Calls.counted(name, arguments, 2, 3).stream()
            .anyMatch(a -> !Coercion.coerces(a, Kind.INT64))) {
      throw new QueryException(
          SqlState.TYPE_MISMATCH, name + " takes a start, a stop and perhaps a step, all INT64");
    }
    List<Expr> bounds =
        Plans.concat(arguments, List.of(Plans.integer(1))).stream()
            .map(a -> builder.calls().coercion().convert(a, Type.INT64))
            .toList();
    if (bounds.get(2).equals(Plans.integer(0))) {
      throw new QueryException(SqlState.BAD_ARGUMENT, "The step of " + name + " cannot be 0");
    }
    return Source.of(
        List.of(SERIES),
        List.of(Type.INT64),
        builder,
        columns -> new Node.Series(columns.get(0), bounds.get(0), bounds.get(1), bounds.get(2)));
  }

  /** VALUES whose cells are all constant. */
  Source rows(List<List<Expr>> rows, List<String> names) {
    Coercion coercion = builder.calls().coercion();
    List<Type> types = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      int position = i;
      Type type =
          Coercion.common(
              rows.stream().map(row -> row.get(position)).toList(),
              "Column " + (i + 1) + " of VALUES");
      types.add(type.equals(Coercion.UNTYPED) ? coercion.settle(rows.get(0).get(i)).type() : type);
    }
    List<List<Expr>> converted =
        rows.stream()
            .map(
                row ->
                    IntStream.range(0, row.size())
                        .mapToObj(i -> coercion.convert(row.get(i), types.get(i)))
                        .toList())
            .toList();
    // A column of nothing but bare NULLs takes its type from its use, as one in a select list does.
    IntPredicate bare = i -> rows.stream().allMatch(row -> row.get(i).equals(Coercion.NULL));
    return new Source(
        names,
        IntStream.range(0, types.size())
            .mapToObj(i -> bare.test(i) ? Coercion.UNTYPED : types.get(i))
            .toList(),
        () -> {
          List<Expr.Column> columns = builder.newColumns(types);
          return new Bound(
              new Node.Constants(columns, converted),
              IntStream.range(0, types.size())
                  .mapToObj(i -> bare.test(i) ? Coercion.NULL : columns.get(i))
                  .toList());
        });
  }
}
