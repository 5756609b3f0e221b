package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What ALTER and a table's definition say is the same once the folder is opened again. */
class AlteredFolderTest extends FolderFixture {
  @Test
  void keepsEveryKindOfAlteration() {
    run(
        """
        CREATE SCHEMA old OPTIONS (description = 'first');
        CREATE TABLE old.t (id INT64, gone BOOL, s STRING(3) DEFAULT 'é' OPTIONS (description = 's'));
        INSERT INTO old.t (id) SELECT * FROM generate_series(1, 50000);
        CREATE TABLE base AS SELECT 1 AS a, 2 AS b;
        CREATE VIEW old.v (x, y) OPTIONS (description = 'v') AS SELECT * FROM base;
        CREATE FUNCTION old.f() AS (5);
        ALTER TABLE base DROP a, ADD a INT64 DEFAULT 7;
        ALTER VIEW old.v RENAME y TO z;
        ALTER TABLE old.t DROP gone, ALTER id SET NOT NULL, ADD f FLOAT64 DEFAULT CAST('nan' AS FLOAT64),
          ADD a ARRAY<STRUCT<n NUMERIC, d DATE>> DEFAULT [(1.5, '2020-01-02'), NULL],
          ADD i INTERVAL DEFAULT INTERVAL 2 HOUR, ADD j JSON DEFAULT JSON '[1]', ADD b BYTES DEFAULT X'00ff';
        BEGIN;
        ALTER SCHEMA old RENAME TO new;
        ALTER TABLE new.t RENAME TO u;
        DELETE FROM new.u WHERE id > 2;
        ALTER TABLE new.u SET OPTIONS (description = 'u');
        COMMIT;
        ALTER SCHEMA new SET OPTIONS (description = 'second')""");
    List<String> before = everything();
    assertThat(before).contains("[slotwise, new, second]", "[7, 2, 5]");
    open();
    assertThat(everything()).isEqualTo(before);
    ApiFixture.assertFails("22001", () -> run("UPDATE new.u SET s = 'four'"));
    run("INSERT INTO new.u (id) VALUES (3)");
    assertThat(rows("SELECT DISTINCT s, TO_JSON_STRING(a), b FROM new.u")).hasSize(1);
  }

  private List<String> everything() {
    return Stream.of(
            "SELECT * FROM new.u",
            "SELECT x, z, new.f() FROM new.v",
            "SELECT * FROM information_schema.schemata",
            "SELECT * FROM information_schema.tables",
            "SELECT * FROM information_schema.columns")
        .flatMap(sql -> rows(sql).stream().sorted())
        .toList();
  }
}
