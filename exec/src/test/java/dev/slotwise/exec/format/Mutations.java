package dev.slotwise.exec.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;

/** Changes a file's bytes at random. With assertions on, any access outside a live block fails. */
public final class Mutations {
  private static final int ROUNDS = Integer.getInteger("slotwise.mutations", 120);

  private Mutations() {}

  /**
   * Every changed file must give rows, or an error that names it. It is put beside the good one.
   */
  public static void assertHarmless(Path good, Function<Path, Table> open) throws IOException {
    byte[] original = Files.readAllBytes(good);
    Random random = new Random(original.length);
    Path file = good.resolveSibling("bad-" + good.getFileName());
    int refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
      byte[] bytes = original.clone();
      // Most of a small file is footer, so half of the rounds hit only its first part, and harder.
      int range = round % 2 == 0 ? bytes.length : bytes.length * 2 / 3;
      for (int i = random.nextInt(round % 2 == 0 ? 2 : 12); i >= 0; i--) {
        int at = random.nextInt(range);
        int[] choices = {0, 0xFF, 0x7F, bytes[at] ^ 1 << random.nextInt(8), random.nextInt()};
        bytes[at] = (byte) choices[random.nextInt(choices.length)];
      }
      Files.write(file, round % 40 == 0 ? Arrays.copyOf(bytes, random.nextInt(range)) : bytes);
      refused += refusals(file, open, round);
    }
    assertThat(refused).isPositive();
  }

  /** Columns are read one by one, so that damage to one does not hide what happens to the next. */
  private static int refusals(Path file, Function<Path, Table> open, int seed) {
    List<Table> opened = new ArrayList<>();
    int refused = attempt(file, () -> opened.add(open.apply(file)));
    for (Table table : opened) {
      assertThat(table.statistics().columns()).hasSameSizeAs(table.fields());
      for (int i = 0; i < table.fields().size(); i++) {
        List<Integer> column = List.of(i);
        refused +=
            attempt(
                file,
                () ->
                    TableRows.assertSelectionsAgree(
                        table, column, TableRows.of(table, column, List.of()), seed));
      }
    }
    return refused;
  }

  private static int attempt(Path file, Runnable action) {
    try {
      action.run();
      return 0;
    } catch (QueryException e) {
      assertThat(e).hasMessageContaining(file.toString());
      assertThat(e.state()).as(e.getMessage()).isNotIn(SqlState.INTERNAL, SqlState.OUT_OF_MEMORY);
      return 1;
    }
  }
}
