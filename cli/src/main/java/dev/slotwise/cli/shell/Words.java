package dev.slotwise.cli.shell;

import dev.slotwise.planner.parse.Keywords;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** The words of SQL that are completed and highlighted. */
final class Words {
  static final List<String> STATEMENTS =
      split(
          """
          ALTER BEGIN CALL COMMIT COPY CREATE DELETE DESCRIBE DROP EXPLAIN INSERT MERGE ROLLBACK
          SELECT SET SHOW TRUNCATE UPDATE VALUES WITH""");

  static final List<String> TABLE_FUNCTIONS =
      split("GENERATE_SERIES READ_ARROW READ_CSV READ_JSON READ_PARQUET UNNEST");

  static final List<String> SYSTEM_VIEWS =
      split(
          """
          assignments capacity_commitments columns engine_metrics_history engine_query_history jobs
          jobs_timeline reservations reservations_timeline routines schemata tables views warehouses""");

  /** Those that are not reserved, and so may also be names. */
  private static final List<String> OTHERS =
      split(
          """
          ANALYZE ASSIGNMENT BOOL BYTES CAPACITY CASCADE COLUMN CURRENT DATE DATETIME DECIMAL DEFAULT
          FILTER FIRST FLOAT64 FOLLOWING FORMAT FUNCTION IGNORE INT64 INTO LAST MATCHED NULLS NUMERIC
          OFFSET OPTIONS PARTITION PIVOT PRECEDING RANGE RENAME REPLACE RESERVATION RETURNS ROWS
          SCHEMA SETS STRING STRUCT TABLE TABLES TEMP TIME TIMESTAMP UNBOUNDED UNPIVOT VIEW
          WAREHOUSE""");

  private static final Pattern PLAIN_NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{Nd}_]*");

  private Words() {}

  static Set<String> keywords() {
    Set<String> all = new TreeSet<>(Keywords.reserved());
    all.addAll(STATEMENTS);
    all.addAll(OTHERS);
    return all;
  }

  static boolean isReserved(String word) {
    return Keywords.reserved().contains(word.toUpperCase(Locale.ROOT));
  }

  /** A name as it must be written. Backticks quote one in both dialects. */
  static String written(String name, boolean googleSql) {
    if (PLAIN_NAME.matcher(name).matches() && !isReserved(name)) {
      return name;
    }
    return "`"
        + (googleSql ? name.replace("\\", "\\\\").replace("`", "\\`") : name.replace("`", "``"))
        + "`";
  }

  private static List<String> split(String words) {
    return List.of(words.split("\\s+"));
  }
}
