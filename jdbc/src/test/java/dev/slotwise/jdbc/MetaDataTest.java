package dev.slotwise.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.sql.DatabaseMetaData;
import java.sql.JDBCType;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MetaDataTest extends JdbcFixture {
  /** For each question about SQL, statements that run exactly if the answer is yes. */
  private static final String EVIDENCE =
      """
      AlterTableWithAddColumn: ALTER TABLE t ADD COLUMN added INT64
      AlterTableWithDropColumn: ALTER TABLE t DROP COLUMN added
      ColumnAliasing: SELECT x AS y FROM t
      Convert: SELECT {fn CONVERT(x, SQL_VARCHAR)} FROM t
      TableCorrelationNames: SELECT a.x FROM t a
      ExpressionsInOrderBy: SELECT x FROM t ORDER BY x + 1
      OrderByUnrelated: SELECT x FROM t ORDER BY s
      GroupBy: SELECT x FROM t GROUP BY x
      GroupByUnrelated: SELECT COUNT(*) FROM t GROUP BY x
      GroupByBeyondSelect: SELECT x FROM t GROUP BY x, s
      LikeEscapeClause: SELECT s LIKE 'a!%' ESCAPE '!' FROM t
      MultipleResultSets: SELECT 1; SELECT 2
      NonNullableColumns: CREATE TABLE n (x INT64 NOT NULL)
      MinimumSQLGrammar: CREATE TABLE m (c CHAR(3), v VARCHAR(9)); INSERT INTO m (c) VALUES ('a'); UPDATE m SET v = NULL; SELECT DISTINCT c FROM m ORDER BY 1; DELETE FROM m; DROP TABLE m
      CoreSQLGrammar: CREATE INDEX i ON t (x)
      ExtendedSQLGrammar: CREATE INDEX i ON t (x)
      ANSI92EntryLevelSQL: GRANT SELECT ON t TO u
      ANSI92IntermediateSQL: GRANT SELECT ON t TO u
      ANSI92FullSQL: GRANT SELECT ON t TO u
      IntegrityEnhancementFacility: CREATE TABLE k (x INT64 CHECK (x > 0))
      OuterJoins: SELECT 1 FROM t a LEFT JOIN t b USING (x)
      LimitedOuterJoins: SELECT 1 FROM t a RIGHT JOIN t b USING (x)
      FullOuterJoins: SELECT 1 FROM t a FULL JOIN t b USING (x)
      SchemasInDataManipulation: DELETE FROM main.t WHERE x < 0
      SchemasInTableDefinitions: CREATE TABLE main.a (x INT64)
      SchemasInIndexDefinitions: CREATE INDEX i ON main.t (x)
      SchemasInPrivilegeDefinitions: GRANT SELECT ON main.t TO u
      SchemasInProcedureCalls: CALL main.p()
      CatalogsInDataManipulation: DELETE FROM slotwise.main.t WHERE x < 0
      CatalogsInTableDefinitions: CREATE TABLE slotwise.main.b (x INT64)
      CatalogsInIndexDefinitions: CREATE INDEX i ON slotwise.main.t (x)
      CatalogsInPrivilegeDefinitions: GRANT SELECT ON slotwise.main.t TO u
      CatalogsInProcedureCalls: CALL slotwise.main.p()
      PositionedDelete: DELETE FROM t WHERE CURRENT OF c
      PositionedUpdate: UPDATE t SET x = 1 WHERE CURRENT OF c
      SelectForUpdate: SELECT x FROM t FOR UPDATE
      StoredProcedures: CREATE PROCEDURE p() BEGIN END
      StoredFunctionsUsingCallSyntax: {call abs(1)}
      SubqueriesInComparisons: SELECT x = (SELECT 1) FROM t
      SubqueriesInExists: SELECT EXISTS (SELECT 1 FROM t)
      SubqueriesInIns: SELECT 1 IN (SELECT x FROM t)
      SubqueriesInQuantifieds: SELECT 1 >= ALL (SELECT x FROM t)
      CorrelatedSubqueries: SELECT (SELECT MAX(x) FROM t b WHERE b.x < a.x) FROM t a
      Union: SELECT 1 UNION SELECT 2
      UnionAll: SELECT 1 UNION ALL SELECT 2
      Transactions: BEGIN; COMMIT
      DataDefinitionAndDataManipulationTransactions: BEGIN; DROP TABLE t; ROLLBACK; SELECT x FROM t
      Savepoints: SAVEPOINT s
      MixedCaseIdentifiers: CREATE TABLE T (x INT64)
      MixedCaseQuotedIdentifiers: CREATE TABLE `T` (x INT64)""";

  /** Answers about the driver, which the tests of transactions, batches and refusals bear out. */
  private static final Set<String> ABOUT_THE_DRIVER =
      Set.of(
          "BatchUpdates",
          "DataManipulationTransactionsOnly",
          "DifferentTableCorrelationNames",
          "GetGeneratedKeys",
          "MultipleOpenResults",
          "MultipleTransactions",
          "NamedParameters",
          "OpenCursorsAcrossCommit",
          "OpenCursorsAcrossRollback",
          "OpenStatementsAcrossCommit",
          "OpenStatementsAcrossRollback",
          "RefCursors",
          "Sharding",
          "StatementPooling");

  private DatabaseMetaData metadata;

  @BeforeEach
  void ask() throws SQLException {
    metadata = connection.getMetaData();
  }

  @Test
  void everyClaimAboutSqlIsWhatTheEngineDoes() throws Exception {
    statement.execute("CREATE TABLE t AS SELECT 1 AS x, 'a' AS s");
    Set<String> checked = new HashSet<>(ABOUT_THE_DRIVER);
    for (String line : EVIDENCE.lines().toList()) {
      String[] parts = line.split(": ", 2);
      checked.add(parts[0]);
      assertThat(DatabaseMetaData.class.getMethod("supports" + parts[0]).invoke(metadata))
          .as(line)
          .isEqualTo(runs(parts[1]));
    }
    assertThat(
            Arrays.stream(DatabaseMetaData.class.getMethods())
                .filter(method -> method.getParameterCount() == 0)
                .map(Method::getName)
                .filter(name -> name.startsWith("supports")))
        .allMatch(name -> checked.contains(name.substring("supports".length())));
  }

  @Test
  void conversionsAreClaimedExactlyIfTheyRun() throws SQLException {
    List<JDBCType> types =
        List.of(
            JDBCType.BOOLEAN,
            JDBCType.BIGINT,
            JDBCType.DOUBLE,
            JDBCType.VARCHAR,
            JDBCType.DATE,
            JDBCType.TIME,
            JDBCType.VARBINARY);
    for (JDBCType from : types) {
      for (JDBCType to : types) {
        assertThat(metadata.supportsConvert(from.getVendorTypeNumber(), to.getVendorTypeNumber()))
            .as(from + " to " + to)
            .isEqualTo(runs("SELECT {fn CONVERT({fn CONVERT(NULL, %s)}, %s)}".formatted(from, to)));
      }
    }
  }

  private boolean runs(String sql) {
    try {
      statement.execute(sql);
      return true;
    } catch (SQLException e) {
      assertThat(e.getSQLState()).as(e.getMessage()).matches("0A.*|42.*");
      return false;
    }
  }

  @Test
  void tablesAndColumnsAreListed() throws SQLException {
    statement.execute(
        """
        CREATE SCHEMA sales;
        CREATE TABLE sales.order_lines (id INT64 NOT NULL, price DECIMAL(9,2),
          code VARCHAR(5) DEFAULT 'x' OPTIONS (description = 'short')) OPTIONS (description = 'sold');
        CREATE TABLE orderXlines (placed TIMESTAMP);
        CREATE TEMP TABLE scratch (x INT64);
        CREATE VIEW ids AS SELECT id FROM sales.order_lines""");
    assertThat(System.getProperty("slotwise.version", "0.1."))
        .startsWith(metadata.getDriverVersion() + ".");
    assertThat(rows(metadata.getSchemas())).containsExactly("main slotwise", "sales slotwise");
    assertThat(
            rows(
                metadata.getTables(null, null, "%", null),
                "TABLE_SCHEM",
                "TABLE_NAME",
                "TABLE_TYPE",
                "REMARKS"))
        .containsExactly(
            "null scratch LOCAL TEMPORARY null",
            "main orderXlines TABLE null",
            "sales order_lines TABLE sold",
            "main ids VIEW null");
    assertThat(
            rows(
                metadata.getTables(
                    connection.getCatalog(), connection.getSchema(), null, new String[] {"VIEW"}),
                "TABLE_NAME"))
        .containsExactly("ids");
    assertThat(
            rows(
                metadata.getColumns(null, null, "ORDER\\_LINES", "%"),
                "COLUMN_NAME",
                "DATA_TYPE",
                "COLUMN_SIZE",
                "DECIMAL_DIGITS",
                "IS_NULLABLE",
                "ORDINAL_POSITION",
                "COLUMN_DEF",
                "REMARKS"))
        .containsExactly(
            "id -5 19 0 NO 1 null null",
            "price 3 9 2 YES 2 null null",
            "code 12 5 null YES 3 'x' short");
    assertThat(rows(metadata.getPrimaryKeys(null, null, "ids"))).isEmpty();
  }

  @Test
  void everyListedTypeIsOneThatSqlKnows() throws SQLException {
    for (String type : rows(metadata.getTypeInfo(), "TYPE_NAME")) {
      ResultSet result = statement.executeQuery("SELECT CAST(NULL AS " + type + ")");
      assertThat(result.getMetaData().getColumnTypeName(1)).isEqualTo(type);
    }
  }

  @Test
  void functionsAreListedWithTheirParameters() throws SQLException {
    statement.execute("CREATE FUNCTION twice(n INT64, tag ANY TYPE) RETURNS INT64 AS (2 * n)");
    assertThat(
            rows(
                metadata.getFunctions(null, null, null),
                "FUNCTION_SCHEM",
                "FUNCTION_NAME",
                "FUNCTION_TYPE"))
        .contains("null SUM 1", "null ROW_NUMBER 1", "null LOWER 1", "null READ_CSV 2")
        .endsWith("main twice 1");
    assertThat(
            rows(
                metadata.getFunctionColumns(null, "main", "%", "%"),
                "COLUMN_NAME",
                "COLUMN_TYPE",
                "TYPE_NAME"))
        .containsExactly(" 4 BIGINT", "n 1 BIGINT", "tag 1 ANY TYPE");
    assertThat(
            rows(
                metadata.getFunctionColumns(null, null, "chr", null),
                "ORDINAL_POSITION",
                "TYPE_NAME"))
        .containsExactly("0 VARCHAR", "1 BIGINT");
  }

  @Test
  void aReservedWordIsQuoted() throws SQLException {
    assertThat(statement.enquoteIdentifier("price", false)).isEqualTo("price");
    for (String word : ("order,collate," + metadata.getSQLKeywords()).split(",", -1)) {
      assertThat(runs("SELECT 1 AS " + statement.enquoteIdentifier(word, false))).as(word).isTrue();
    }
  }
}
