package dev.slotwise.planner.statement;

/** {@code BEGIN}, {@code COMMIT} or {@code ROLLBACK}, in any of their spellings. */
public record TransactionControl(Verb verb, boolean readOnly) implements Statement {
  /** What is done to the session's transaction. */
  public enum Verb {
    BEGIN,
    COMMIT,
    ROLLBACK
  }

  @Override
  public String type() {
    return verb + "_TRANSACTION";
  }
}
