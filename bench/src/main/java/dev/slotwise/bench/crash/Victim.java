package dev.slotwise.bench.crash;

import dev.slotwise.Session;
import dev.slotwise.Slotwise;
import java.nio.file.Path;

/** Commits to the database in a folder until it is killed, and prints each commit that returned. */
public final class Victim {
  private Victim() {}

  public static void main(String[] arguments) {
    try (Slotwise db = Ledger.open(Path.of(arguments[0]));
        Session session = db.session()) {
      // The output fails once whoever should kill this process has died.
      for (long k = Long.parseLong(arguments[1]); !System.out.checkError(); k++) {
        Ledger.commit(session, k);
        System.out.println(k);
      }
    }
  }
}
