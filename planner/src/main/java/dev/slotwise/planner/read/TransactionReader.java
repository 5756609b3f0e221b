package dev.slotwise.planner.read;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.statement.TransactionControl;
import dev.slotwise.planner.text.Token;
import dev.slotwise.planner.text.Tokens;
import java.util.Set;

/** Reads the statements that start and end transactions, from just after their first word. */
final class TransactionReader {
  private final Tokens tokens;

  TransactionReader(Tokens tokens) {
    this.tokens = tokens;
  }

  Statement start() {
    tokens.expect("TRANSACTION");
    return modes();
  }

  Statement begin() {
    skipNoise();
    return modes();
  }

  Statement commit() {
    return end(TransactionControl.Verb.COMMIT);
  }

  Statement rollback() {
    return end(TransactionControl.Verb.ROLLBACK);
  }

  private Statement end(TransactionControl.Verb verb) {
    skipNoise();
    if (tokens.word().equals("TO")) {
      throw tokens.error(SqlState.UNSUPPORTED, "Savepoints are not supported");
    }
    if (tokens.accept("AND")) {
      if (tokens.word().equals("CHAIN")) {
        throw tokens.error(SqlState.UNSUPPORTED, "AND CHAIN is not supported. Use BEGIN again.");
      }
      tokens.expect("NO");
      tokens.expect("CHAIN");
    }
    tokens.expectEnd();
    return new TransactionControl(verb, false);
  }

  private void skipNoise() {
    if (Set.of("TRANSACTION", "TRAN", "WORK").contains(tokens.word())) {
      tokens.take();
    }
  }

  private Statement modes() {
    boolean readOnly = false;
    while (tokens.peek().category() != Token.Category.END) {
      if (tokens.accept("READ", "ONLY")) {
        readOnly = true;
      } else if (tokens.accept("READ", "WRITE")) {
        readOnly = false;
      } else if (tokens.accept("ISOLATION", "LEVEL")) {
        level();
      } else {
        throw tokens.expected("TRANSACTION, READ ONLY, READ WRITE, ISOLATION LEVEL or \";\"");
      }
      tokens.accept(",");
    }
    return new TransactionControl(TransactionControl.Verb.BEGIN, readOnly);
  }

  /** Snapshot isolation gives all that the weaker levels promise. */
  private void level() {
    if (tokens.word().equals("SERIALIZABLE")) {
      throw tokens.error(
          SqlState.UNSUPPORTED,
          "SERIALIZABLE is not supported. Transactions have snapshot isolation.");
    }
    if (!tokens.accept("SNAPSHOT")
        && !tokens.accept("REPEATABLE", "READ")
        && !tokens.accept("READ", "COMMITTED")
        && !tokens.accept("READ", "UNCOMMITTED")) {
      throw tokens.expected("an isolation level");
    }
  }
}
