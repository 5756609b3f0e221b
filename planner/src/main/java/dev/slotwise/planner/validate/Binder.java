package dev.slotwise.planner.validate;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.type.Field;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Lookup;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import dev.slotwise.planner.logical.Bound;
import dev.slotwise.planner.logical.Node;
import dev.slotwise.planner.logical.PlanBuilder;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.text.SqlText;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.function.Function;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.config.CalciteConnectionConfigImpl;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.jspecify.annotations.Nullable;

/** Checks the query of one statement, and turns it into a logical plan. */
public final class Binder {
  /** A plan and the names of its values; those that the query leaves unnamed are f0_, f1_, ... */
  public record Result(Bound plan, List<String> names) {}

  static final CalciteConnectionConfig CONNECTION =
      new CalciteConnectionConfigImpl(new Properties());

  private final PlanBuilder builder;
  private final Sources sources;

  public Binder(Catalog catalog, PlanBuilder builder) {
    this.builder = builder;
    this.sources = new Sources(catalog, builder, this::bind);
  }

  /** All that was asked of the catalog so far. */
  public List<Lookup> lookups() {
    return sources.lookups();
  }

  /** The table or view of a name. */
  public Catalog.Entry find(Name name) {
    return sources.entry(name, List.of());
  }

  public boolean exists(Name name) {
    return sources.exists(name);
  }

  /** As {@link Catalog#listed}. */
  public List<Catalog.Listed> listed(@Nullable Name schema) {
    return sources.listed(schema);
  }

  public Result bind(SqlText text) {
    return bind(text, null);
  }

  /** With {@code targets}, the cells of a VALUES are converted one by one to their types. */
  public Result bind(SqlText text, @Nullable List<TableColumn> targets) {
    if (targets != null) {
      List<List<Expr>> rows = new LiteralRows(text, builder.calls(), sources.values).read(targets);
      if (rows != null) {
        List<Field> fields = TableColumn.fields(targets);
        List<Expr.Column> columns = builder.newColumns(Field.types(fields));
        return new Result(
            new Bound(new Node.Constants(columns, rows), List.copyOf(columns)),
            fields.stream().map(Field::name).toList());
      }
    }
    Syntax syntax = new Syntax(text);
    return bind(syntax, syntax.parse(), targets, builder, sources);
  }

  /** All columns of one parsed FROM item. */
  public Result bindTable(Syntax syntax, SqlNode item) {
    QueryRewriter rewriter = new QueryRewriter(syntax, builder.calls(), sources);
    FromRewriter.From from = new FromRewriter(rewriter, null).rewrite(item, null);
    ExpressionRewriter expressions =
        new ExpressionRewriter(rewriter, new Scope(null, from.items(), from.entries()));
    List<SqlNode> columns =
        from.entries().stream().map(entry -> expressions.reference(entry, false, item)).toList();
    List<String> names = from.entries().stream().map(Scope.Entry::name).toList();
    return convert(
        rewriter, new QueryRewriter.Query(SqlNodes.select(columns, from.node()), names), builder);
  }

  /** The rows for the writer of a table that an UPDATE, a DELETE or a MERGE changes. */
  public Bound bind(RowChange change, boolean merge) {
    QueryRewriter rewriter = new QueryRewriter(change.syntax(), builder.calls(), sources);
    ChangeRewriter rows = new ChangeRewriter(rewriter, change);
    return convert(rewriter, merge ? rows.merge() : rows.updateOrDelete(), builder).plan();
  }

  /** A column's default for each row of a plan, whose columns all stay. */
  public Bound defaultOver(Node input, TableColumn column) {
    SqlNode value = sources.values.defaultOf(column);
    return over(
        new Bound(input, List.of()),
        List.of(),
        new Syntax(SqlText.of("", Dialect.STANDARD)),
        unused -> value);
  }

  /** As {@link #defaultOver}, for an expression that may read the plan's values by these names. */
  public Bound valueOver(Bound input, List<String> names, SqlText expression, Field target) {
    Syntax syntax = new Syntax(expression);
    return over(
        input,
        names,
        syntax,
        expressions -> ColumnValues.assigned(expressions, syntax.parseExpression(), target));
  }

  private Bound over(
      Bound input,
      List<String> names,
      Syntax syntax,
      Function<ExpressionRewriter, SqlNode> rewrite) {
    QueryRewriter rewriter = new QueryRewriter(syntax, builder.calls(), sources);
    // Calcite needs a table to have a column.
    List<Expr> given = Plans.concat(input.values(), List.of(Expr.TRUE));
    Source source = new Source(names, Exprs.types(given), () -> new Bound(input.node(), given));
    FromRewriter.From from =
        FromRewriter.item(rewriter.read(SqlNodeList.EMPTY, unused -> source), "input", List.of());
    SqlNode value =
        rewrite.apply(
            new ExpressionRewriter(rewriter, new Scope(null, from.items(), from.entries())));
    Expr direct = ColumnValues.direct(value);
    if (direct != null) {
      return new Bound(input.node(), List.of(direct));
    }
    SqlNode select = SqlNodes.select(List.of(value), from.node());
    return convert(rewriter, new QueryRewriter.Query(select, List.of("")), builder).plan();
  }

  /** Fails if the body of a function is not valid. */
  public void check(Routine.Sql routine) {
    sources.functions.check(routine);
  }

  static Result bind(
      Syntax syntax,
      SqlNode parsed,
      @Nullable List<TableColumn> targets,
      PlanBuilder builder,
      Sources sources) {
    QueryRewriter rewriter = new QueryRewriter(syntax, builder.calls(), sources);
    QueryRewriter.Query query =
        parsed.getKind() == SqlKind.VALUES
            ? rewriter.values((SqlCall) parsed, targets, null)
            : new ValueTables(rewriter).asColumns(rewriter.query(parsed, null), parsed);

    if (targets != null) {
      sources.values.keepDigits(syntax, query.node(), targets);
    }
    return convert(rewriter, query, builder);
  }

  private static Result convert(
      QueryRewriter rewriter, QueryRewriter.Query query, PlanBuilder builder) {
    CalciteSchema schema = CalciteSchema.createRootSchema(false, false);
    UsedColumns.narrow(rewriter.tables(), query.node()).forEach(schema::add);
    CalciteCatalogReader catalog =
        new CalciteCatalogReader(schema, List.of(), CalciteTypes.FACTORY, CONNECTION);
    Validator validator = new Validator(rewriter.syntax, catalog);
    RelNode rel = new Converter(validator, catalog).convert(validator.validate(query.node()));

    List<String> names = new ArrayList<>();
    int unnamed = 0;
    for (String name : query.names()) {
      names.add(name.isEmpty() ? "f" + unnamed++ + "_" : name);
    }
    return new Result(new RelTranslator(builder, rewriter.withPlans).translate(rel), names);
  }
}
