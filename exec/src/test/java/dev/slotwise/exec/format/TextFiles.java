package dev.slotwise.exec.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.FileEncoder;
import dev.slotwise.exec.format.file.FileFormat;
import dev.slotwise.exec.format.file.OutputFile;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.text.ValueText;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.io.TempDir;

/** Writes text to files, and reads them in one format. */
public abstract class TextFiles {
  @TempDir protected Path folder;

  private int written;

  /** The format, with pieces of a size. */
  protected abstract FileFormat format(long pieceBytes);

  protected final Path write(byte[] bytes) {
    try {
      return Files.write(folder.resolve("t" + written++), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  protected final Table open(Path file, long pieceBytes, Map<String, Object> options) {
    return format(pieceBytes).open(List.of(DataFile.of(file)), options).get(0);
  }

  /** The options are names and values in turn. */
  protected final Table open(byte[] bytes, Object... options) {
    Map<String, Object> named = new HashMap<>();
    for (int i = 0; i < options.length; i += 2) {
      named.put((String) options[i], options[i + 1]);
    }
    return open(write(bytes), 1 << 20, named);
  }

  protected final Table open(String text, Object... options) {
    return open(text.getBytes(StandardCharsets.UTF_8), options);
  }

  protected final void assertRefused(String text, List<Object> options, String... parts) {
    assertThatThrownBy(() -> TableRows.of(open(text, options.toArray())))
        .isInstanceOf(QueryException.class)
        .hasMessageContainingAll(parts);
  }

  protected static List<Field> column(String name, Type type) {
    return List.of(new Field(name, type, true));
  }

  /** The columns and then the rows, with nested values as JSON. */
  protected static String show(Table table) {
    List<String> columns = table.fields().stream().map(f -> f.name() + " " + f.type()).toList();
    List<List<Object>> rows = new ArrayList<>();
    for (List<Object> row : TableRows.of(table)) {
      List<Object> shown = new ArrayList<>(row);
      for (int i = 0; i < row.size(); i++) {
        Type type = table.fields().get(i).type();
        if (type.kind().isNested() && row.get(i) != null) {
          shown.set(i, ValueText.format(type, row.get(i), ZoneOffset.UTC));
        }
      }
      rows.add(shown);
    }
    return columns + " " + rows;
  }

  /** The warnings after every column has been read, one to a line. */
  protected static String warnings(Table table) {
    TableRows.of(table);
    return String.join("\n", table.warnings(TableRows.allColumns(table)));
  }

  protected static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  protected static byte[] gzip(byte[] bytes) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip = new GZIPOutputStream(out)) {
      gzip.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  /** Starts with the last piece, so that every start is found by skimming. */
  protected static List<List<Object>> readBackwards(Table table) {
    List<List<Object>> rows = new ArrayList<>();
    List<Integer> columns = TableRows.allColumns(table);
    try (Scan scan = table.scan(columns, List.of());
        MemoryArbiter arbiter = new MemoryArbiter(64 << 20);
        MemoryAccount account = arbiter.newAccount("scan");
        ScanReader reader = scan.newReader(account)) {
      for (int piece = scan.pieceCount() - 1; piece >= 0; piece--) {
        reader.open(piece);
        List<List<Object>> part = new ArrayList<>();
        for (int count = reader.advance(); count >= 0; count = reader.advance()) {
          TableRows.addBatch(reader, columns.size(), count, part);
        }
        rows.addAll(0, part);
      }
    }
    return rows;
  }

  /** Two readers take a batch in turn, as the workers that share a compressed file do. */
  protected static List<List<Object>> readInTurns(Table table) {
    List<List<Object>> rows = new ArrayList<>();
    List<Integer> columns = TableRows.allColumns(table);
    try (Scan scan = table.scan(columns, List.of());
        MemoryArbiter arbiter = new MemoryArbiter(64 << 20);
        MemoryAccount account = arbiter.newAccount("scan");
        ScanReader first = scan.newReader(account);
        ScanReader second = scan.newReader(account)) {
      assertThat(scan.pieceCount()).isGreaterThan(1);
      first.open(0);
      second.open(1);
      Deque<ScanReader> turns = new ArrayDeque<>(List.of(first, second));
      while (!turns.isEmpty()) {
        ScanReader reader = turns.remove();
        int count = reader.advance();
        if (count >= 0) {
          TableRows.addBatch(reader, columns.size(), count, rows);
          turns.add(reader);
        }
      }
    }
    return rows;
  }

  /** Writes rows as COPY does, to a file whose name may imply options. */
  protected final Path copy(
      String name, List<Field> fields, List<List<Object>> rows, Map<String, Object> options) {
    Path path = folder.resolve(written++ + name);
    try (OutputFile file = OutputFile.create(path)) {
      FileEncoder encoder = format(1).newEncoder(file, path, fields, options, 1 << 20);
      int half = rows.size() / 2;
      RandomRows.write(encoder, fields, rows.subList(0, half), new Random(written));
      RandomRows.write(encoder, fields, rows.subList(half, rows.size()), new Random(written));
      encoder.finish();
    }
    return path;
  }

  /**
   * Damages a file in many ways. Each must end in rows or in an error that names the file, within
   * the few megabytes that reading it whole takes. The result is how many gave rows.
   */
  protected final int assertSurvivesDamage(byte[] original, String alphabet, long seed) {
    Random random = new Random(seed);
    int read = 0;
    for (int round = Integer.getInteger("slotwise.mutations", 150); round > 0; round--) {
      Path file = write(damaged(original, alphabet, random));
      try {
        Table table = open(file, 1 + random.nextInt(original.length), Map.of());
        List<List<Object>> rows = readBackwards(table);
        assertThat(table.statistics().rows()).as("%s", file).isEqualTo(rows.size());
        long peak = TableRows.visit(table.scan(List.of(0), List.of()), (reader, count) -> {});
        assertThat(peak).isLessThan(2 << 20);
        read++;
      } catch (QueryException e) {
        assertThat(e.state()).as(e.getMessage()).isNotIn(SqlState.INTERNAL, SqlState.OUT_OF_MEMORY);
        assertThat(e).hasMessageContaining(file.toString());
      }
      assertThat(file.toFile().delete()).isTrue();
    }
    return read;
  }

  private static byte[] damaged(byte[] original, String alphabet, Random random) {
    StringBuilder text = new StringBuilder(new String(original, StandardCharsets.ISO_8859_1));
    for (int edits = 1 + random.nextInt(1 << random.nextInt(4)); edits > 0; edits--) {
      int at = random.nextInt(1 + (text.length() >> (3 * random.nextInt(2))));
      int end = Math.min(text.length(), at + random.nextInt(1 << random.nextInt(7)));
      String syntax = String.valueOf(alphabet.charAt(random.nextInt(alphabet.length())));
      switch (random.nextInt(12)) {
        case 0 -> text.setLength(at);
        case 1, 2 -> text.delete(at, end);
        case 3 -> text.insert(at, text.substring(at, end).repeat(1 + random.nextInt(40)));
        case 4 -> text.insert(at, syntax.repeat(random.nextInt(1 << random.nextInt(16))));
        case 5, 6 -> text.replace(at, at + 1, String.valueOf((char) random.nextInt(256)));
        default -> text.replace(at, at + random.nextInt(2), syntax);
      }
    }
    return text.toString().getBytes(StandardCharsets.ISO_8859_1);
  }
}
