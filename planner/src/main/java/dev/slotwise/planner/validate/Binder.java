package dev.slotwise.planner.validate;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.type.Field;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Lookup;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import dev.slotwise.planner.logical.Bound;
import dev.slotwise.planner.logical.Node;
import dev.slotwise.planner.logical.PlanBuilder;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.text.SqlText;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.config.CalciteConnectionConfigImpl;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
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

  public Result bind(SqlText text) {
    return bind(text, null);
  }

  /** With {@code targets}, the cells of a VALUES are converted one by one to their types. */
  public Result bind(SqlText text, @Nullable List<Field> targets) {
    if (targets != null) {
      List<List<Expr>> rows = new LiteralRows(text, builder.calls()).read(targets);
      if (rows != null) {
        List<Expr.Column> columns = builder.newColumns(Field.types(targets));
        return new Result(
            new Bound(new Node.Constants(columns, rows), List.copyOf(columns)),
            targets.stream().map(Field::name).toList());
      }
    }
    Syntax syntax = new Syntax(text);
    return bind(syntax, syntax.parse(), targets, builder, sources);
  }

  /** Fails if the body of a function is not valid. */
  public void check(Routine.Sql routine) {
    sources.functions.check(routine);
  }

  static Result bind(
      Syntax syntax,
      SqlNode parsed,
      @Nullable List<Field> targets,
      PlanBuilder builder,
      Sources sources) {
    QueryRewriter rewriter = new QueryRewriter(syntax, builder.calls(), sources);
    QueryRewriter.Query query =
        parsed.getKind() == SqlKind.VALUES
            ? rewriter.values((SqlCall) parsed, targets, null)
            : new ValueTables(rewriter).asColumns(rewriter.query(parsed, null), parsed);

    CalciteSchema schema = CalciteSchema.createRootSchema(false, false);
    rewriter.tables().forEach(schema::add);
    CalciteCatalogReader catalog =
        new CalciteCatalogReader(schema, List.of(), new CalciteTypes(), CONNECTION);
    Validator validator = new Validator(syntax, catalog);
    RelNode rel = new Converter(validator, catalog).convert(validator.validate(query.node()));

    List<String> names = new ArrayList<>();
    int unnamed = 0;
    for (String name : query.names()) {
      names.add(name.isEmpty() ? "f" + unnamed++ + "_" : name);
    }
    return new Result(new RelTranslator(builder, rewriter.withPlans).translate(rel), names);
  }
}
