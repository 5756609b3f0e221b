package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Whichever thread wins, the user gets an exception, and the engine's checks find nothing amiss.
 */
class CloseRaceTest {
  private static final int ROUNDS = Integer.getInteger("slotwise.rounds", 2);

  /** Work that goes on until it fails. It hands over what it opened once it is under way. */
  enum Use {
    ROWS,
    BATCHES,
    APPENDS,
    FLUSHES,
    REGISTERS,
    TRANSACTIONS;

    void run(Session session, Consumer<AutoCloseable> underWay) throws IOException {
      session.execute("CREATE TABLE t (x INT64, s STRING)");
      switch (this) {
        case ROWS -> {
          Result result = session.query(ApiFixture.ENDLESS_ROWS);
          underWay.accept(result);
          result.forEach(row -> assertThat(row.getString(1)).endsWith(" " + row.getLong(0)));
        }
        case BATCHES -> {
          try (ArrowReader reader = session.query(ApiFixture.ENDLESS_ROWS).arrow()) {
            while (reader.loadNextBatch()) {
              underWay.accept(reader);
              assertThat(reader.getVectorSchemaRoot().contentToTSVString()).contains("long enough");
            }
          }
        }
        case APPENDS, FLUSHES -> {
          Appender appender = session.appender("t");
          underWay.accept(appender);
          for (long x = 0; ; x++) {
            appender.append(x).append("a text that is not inlined").endRow();
            if (this == FLUSHES && x % 500 == 0) {
              appender.flush();
            }
          }
        }
        case REGISTERS -> {
          while (true) {
            try (ArrowReader reader =
                session.query(ApiFixture.ENDLESS_ROWS + " LIMIT 9000").arrow()) {
              underWay.accept(session);
              session.register("given", reader);
            }
          }
        }
        case TRANSACTIONS -> {
          Prepared insert = session.prepare("INSERT INTO t VALUES (?, ?)");
          while (true) {
            underWay.accept(session);
            session.transaction(
                () -> insert.insertAll(Collections.nCopies(50, List.of(1, "a"))).await());
          }
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aCloseFromAnotherThreadIsAnException(Use use) throws Exception {
    Random random = new Random(use.name().hashCode());
    for (int round = 0; round < 3 * ROUNDS; round++) {
      try (Slotwise db = Slotwise.builder().slots(2).memoryLimit("64MB").open()) {
        Session session = db.session();
        CompletableFuture<AutoCloseable> opened = new CompletableFuture<>();
        FutureTask<String> user =
            new FutureTask<>(
                () -> {
                  try {
                    use.run(session, opened::complete);
                    return "no failure";
                  } catch (SlotwiseException e) {
                    return e.sqlState() + " " + e.getMessage();
                  } finally {
                    opened.complete(session);
                  }
                });
        new Thread(user).start();
        AutoCloseable victim = List.of(opened.join(), session, db).get(round % 3);
        Thread.sleep(random.nextInt(20));
        try {
          victim.close();
        } catch (SlotwiseException midRow) {
          assertThat(midRow).hasMessageContaining("has not been ended");
        }
        assertThat(user.get()).matches("(?s)(55000|57014|25000) .*");
      }
    }
  }
}
