package dev.slotwise.planner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.catalog.Lookup;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.text.Script;
import dev.slotwise.planner.text.SqlText;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The statements other than queries, parameters, and the splitting of scripts. */
class StatementsTest extends DatabaseTest {
  @Test
  void createTableKnowsBothSpellingsOfTypes() {
    var create =
        (Statement.CreateTable)
            database.plan(
                "create or replace temp table d.t (a INTEGER NOT NULL, b DOUBLE PRECISION, c NUMERIC, d DECIMAL(5),"
                    + " e CHARACTER VARYING(3), f TIMESTAMP(6) WITHOUT TIME ZONE, g TIMESTAMP, h BLOB);");
    assertThat(create.name()).isEqualTo(Name.of("d", "t"));
    assertThat(create.onConflict()).isEqualTo(Statement.OnConflict.REPLACE);
    assertThat(create.temporary()).isTrue();
    assertThat(Field.types(TableColumn.fields(create.columns())))
        .containsExactly(
            Type.INT64,
            Type.FLOAT64,
            Type.NUMERIC,
            Type.decimal(5, 0),
            Type.STRING,
            Type.DATETIME,
            Type.TIMESTAMP,
            Type.BYTES);
    assertThat(TableColumn.fields(create.columns()))
        .filteredOn(field -> !field.nullable())
        .extracting(Field::name)
        .containsExactly("a");
  }

  @Test
  void simpleStatements() {
    assertThat(database.plan("DROP SCHEMA IF EXISTS `c.d` CASCADE"))
        .isEqualTo(new Statement.Drop(Statement.ObjectKind.SCHEMA, Name.of("c", "d"), true, true));
    assertThat(database.plan("SET Time_Zone = Europe/Paris"))
        .isEqualTo(new Statement.SetOption("time_zone", "Europe/Paris"));
    assertThat(database.plan("EXPLAIN ANALYZE FORMAT json SET project = 'a b'"))
        .isEqualTo(
            new Statement.Explain(
                new Statement.SetOption("project", "a b"), true, Statement.Format.JSON));
  }

  @Test
  void insertConvertsEachValueAndLosesNone() {
    database.run("CREATE TABLE t (n INT, p DECIMAL(4,2), s VARCHAR(4), d DATE)");
    database.run(
        "INSERT INTO t VALUES (-1, 1, 'long', '2020-01-02'), (2, 1.255, NULL, DATE '2020-01-03')");
    database.run("INSERT t (d, n) VALUES ('2020-01-04', 1 + 2), (NULL, (SELECT 4))");
    database.run("INSERT INTO t (n, s) (SELECT 5, NULL)");
    check(
        "SELECT * FROM t ORDER BY n",
        "-1,1.00,long,2020-01-02; 2,1.26,null,2020-01-03; 3,null,null,2020-01-04; 4,null,null,null; 5,null,null,null");
    fails("INSERT INTO t (p) VALUES (1), (100)", SqlState.OUT_OF_RANGE, "column 32");
    fails("INSERT INTO t (n) VALUES ('1')", SqlState.TYPE_MISMATCH, "Column n is INT64");
    fails(
        "INSERT INTO t VALUES (1, 2)",
        SqlState.INVALID_STATEMENT,
        "2 values, but there are 4 columns");
  }

  @Test
  void parametersTakeHintsOrTheirContext() {
    database.run(
        "CREATE TABLE t (n INT, d DATE); INSERT INTO t VALUES (1, '2020-01-01'), (2, '2021-01-01')");
    String sql = "SELECT ?, n FROM t WHERE d > ? AND n IN (?, 2) LIMIT ?";
    assertThat(database.query(sql).parameters())
        .containsExactly(Type.STRING, Type.DATE, Type.INT64, Type.INT64);
    assertThat(
            Database.text(
                database.run(
                    database.plan(sql, Type.BOOL, Type.STRING, Type.FLOAT64),
                    true,
                    "2020-06-01",
                    1.5,
                    5L)))
        .isEqualTo("true,2");
    for (String insert : List.of("INSERT INTO t VALUES (?, ?)", "INSERT INTO t SELECT ?, ?")) {
      assertThat(((Statement.Insert) database.plan(insert)).query().parameters())
          .containsExactly(Type.INT64, Type.DATE);
    }
  }

  @Test
  void outputHasTheNamesAsWritten() {
    database.run("CREATE TABLE t (id INT NOT NULL)");
    assertThat(
            database.query("SELECT *, 1 + 1, a.ID, NULL FROM t a LEFT JOIN t b ON FALSE").output())
        .containsExactly(
            new Field("id", Type.INT64, false),
            new Field("id", Type.INT64, true),
            new Field("f0_", Type.INT64, false),
            new Field("ID", Type.INT64, false),
            new Field("f1_", Type.INT64, true));
  }

  @Test
  void lookupsTellWhenAPlanIsStale() {
    database.run("CREATE TABLE t (n INT); CREATE VIEW v AS SELECT * FROM t");
    List<Lookup> lookups = database.query("SELECT * FROM v, V w").lookups();
    assertThat(lookups).hasSize(2).allMatch(lookup -> lookup.holds(database));
    database.run("INSERT INTO t VALUES (1)");
    assertThat(lookups).anyMatch(lookup -> !lookup.holds(database));
  }

  @Test
  void scriptsSplitOutsideQuotesAndComments() {
    assertThat(Script.split("a ';' -- ;\n;; /* ; */ b \"\\\"; c", Dialect.STANDARD))
        .extracting(SqlText::sql)
        .containsExactly("a ';'", "b \"\\\"", "c");
    assertThat(Script.split("#standardSQL\na '\\';'; b '''\n;'''", Dialect.STANDARD))
        .extracting(SqlText::sql)
        .containsExactly("a '\\';'", "b '''\n;'''");
    assertThat(Script.isComplete("a; -- b", Dialect.STANDARD)).isTrue();
    assertThat(Script.isComplete("a ';", Dialect.STANDARD)).isFalse();
    assertThat(Script.isComplete("a; /*", Dialect.STANDARD)).isFalse();
  }
}
