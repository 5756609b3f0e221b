package dev.slotwise;

import static dev.slotwise.ApiFixture.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.internal.storage.Disk;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FolderFaultTest extends FolderFixture {
  private static final String STATE =
      """
      SELECT (SELECT STRING_AGG(table_name ORDER BY table_name) FROM information_schema.tables),
        (SELECT COUNT(*) FROM information_schema.reservations), COUNT(*), SUM(n), MAX(s) FROM t""";

  @BeforeEach
  void fill() {
    run(
        "CREATE TABLE t AS SELECT x AS n, 'text ' || CAST(x AS STRING) AS s FROM generate_series(1, 20) r(x)");
    run("DELETE FROM t WHERE n = 7");
  }

  private Disk disk() {
    return db.engine().folder().disk();
  }

  /** Lets so many steps succeed, and then fails some. */
  private AtomicInteger fillDisk(int succeeding, int failing) {
    AtomicInteger steps = new AtomicInteger();
    disk()
        .inject(
            (step, path) -> {
              int number = steps.getAndIncrement();
              if (number >= succeeding && number - succeeding < failing) {
                throw new IOException("No space left on device");
              }
            });
    return steps;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UPDATE t SET n = n + 100 WHERE n < 5",
        "BEGIN; CREATE TABLE u AS SELECT 1 AS n; TRUNCATE TABLE t; INSERT INTO t VALUES (1, 'a'); COMMIT",
        "CREATE RESERVATION r OPTIONS (slot_capacity = 1)"
      })
  void aFullDiskAtAnyStepLeavesThePreviousState(String script) {
    assertEveryFailureIsUndone(script);
  }

  @Test
  void aFullDiskAtAnyStepOfANewJournalLeavesThePreviousState() {
    run("CREATE VIEW v AS SELECT 1 /* " + "x".repeat(300_000) + " */ AS n");
    assertEveryFailureIsUndone("DROP VIEW v");
    assertThat(folder.resolve("journal-2.jsonl")).exists();
  }

  private void assertEveryFailureIsUndone(String script) {
    List<String> before = rows(STATE);
    List<Path> segments = segments();
    int failures = 0;
    for (; ; failures++) {
      AtomicInteger steps = fillDisk(failures, 1);
      try {
        run(script);
        assertThat(steps).hasValue(failures);
        break;
      } catch (SlotwiseException e) {
        assertThat(e.sqlState()).as(e.getMessage()).isEqualTo("53100");
      }
      assertThat(session.inTransaction()).isFalse();
      assertThat(rows(STATE)).isEqualTo(before);
      assertThat(segments()).isEqualTo(segments);
      // The last failure is followed by a commit of the same engine.
      if (failures % 2 == 0) {
        open();
        assertThat(rows(STATE)).isEqualTo(before);
      }
    }
    assertThat(failures).isGreaterThanOrEqualTo(6);
    List<String> after = rows(STATE);
    open();
    assertThat(rows(STATE)).isEqualTo(after).isNotEqualTo(before);
  }

  @Test
  void aCommitThatCannotBeTakenBackKeepsTheFilesOfBothOutcomes() {
    AtomicBoolean renamed = new AtomicBoolean();
    disk()
        .inject(
            (step, path) -> {
              if (renamed.getAndSet(renamed.get() || step == Disk.Step.RENAME)) {
                throw new IOException("Input/output error");
              }
            });
    assertFails("58030", () -> run("UPDATE t SET n = 0 WHERE TRUE"))
        .hasMessageContaining("may or may not");
    disk().inject((step, path) -> {});
    assertThat(rows("SELECT SUM(n) FROM t")).containsExactly("[203]");
    assertFails("58030", () -> run("DROP TABLE t")).hasMessageContaining("Open it again");
    open();
    assertThat(rows("SELECT COUNT(*), SUM(n) FROM t")).containsExactly("[19, 0]");
  }

  @Test
  void aCommitSyncsEverythingBeforeItReplacesTheManifestAndTheFolderAfter() {
    List<String> steps = new CopyOnWriteArrayList<>();
    disk().inject((step, path) -> steps.add(step + " " + path.getFileName()));
    run("INSERT INTO t VALUES (0, '')");
    assertThat(steps.stream().distinct())
        .containsExactly(
            "WRITE 1-2.parquet",
            "SYNC 1-2.parquet",
            "SYNC segments",
            "WRITE journal-1.jsonl",
            "SYNC journal-1.jsonl",
            "WRITE manifest.next",
            "SYNC manifest.next",
            "RENAME manifest",
            "SYNC db");
  }

  @Test
  void aMergeThatFailsLosesNothing() {
    run("INSERT INTO t SELECT x, 'a' FROM generate_series(100, 5000) r(x)");
    disk()
        .inject(
            (step, path) -> {
              if (path.toString().endsWith(".parquet")) {
                throw new IOException("No space left on device");
              }
            });
    run("DELETE FROM t WHERE n > 100");
    awaitCompaction();
    List<Path> unmerged = segments();
    assertThat(rows("SELECT COUNT(*), SUM(n) FROM t")).containsExactly("[20, 303]");
    open();
    awaitCompaction();
    assertThat(segments()).hasSameSizeAs(unmerged).isNotEqualTo(unmerged);
    assertThat(rows("SELECT COUNT(*), SUM(n) FROM t")).containsExactly("[20, 303]");
  }

  @Test
  void anyChangedByteIsReportedWithItsFileAndNothingIsDeleted() throws IOException {
    List<String> expected = rows(STATE);
    db.close();
    List<Path> all = files();
    Random random = new Random(1);
    for (Path file : all) {
      byte[] bytes = Files.readAllBytes(file);
      for (int at = 0; at < bytes.length; at += 1 + random.nextInt(bytes.length / 12)) {
        byte[] flipped = bytes.clone();
        flipped[at] ^= (byte) (1 << random.nextInt(8));
        assertReported(file, flipped);
      }
      if (bytes.length > 0) {
        assertReported(file, Arrays.copyOf(bytes, bytes.length - 1));
        assertReported(file, new byte[0]);
        Files.delete(file);
        assertFails("58030", this::openAndRead).hasMessageContaining(file + "' is missing");
        db.close();
        Files.write(file, bytes);
      }
      assertThat(files()).isEqualTo(all);
    }
    open();
    assertThat(rows(STATE)).isEqualTo(expected);
  }

  private void assertReported(Path file, byte[] contents) throws IOException {
    Files.write(file, contents);
    assertFails("58030", this::openAndRead).hasMessageContaining(file + "' is damaged");
    db.close();
  }

  private void openAndRead() {
    open();
    rows("SELECT * FROM t");
  }

  @Test
  void aNewerFormatIsRefusedByName() throws IOException {
    db.close();
    String text = "slotwise database format 2\nanything else\n";
    CRC32C checksum = new CRC32C();
    checksum.update(text.getBytes(StandardCharsets.US_ASCII));
    Path manifest = folder.resolve("manifest");
    Files.writeString(manifest, text + "checksum %08x\n".formatted(checksum.getValue()));
    List<Path> all = files();
    assertFails("0A000", this::open).hasMessageContainingAll(manifest.toString(), "format 2");
    assertThat(files()).isEqualTo(all);
  }
}
