package dev.slotwise.exec.compile;

/**
 * An SQL value in generated code, as two Java expressions that are cheap and have no effects. The
 * value means nothing while {@code isNull} holds.
 */
record Value(String code, String isNull) {
  static final String NEVER = "false";

  boolean nullable() {
    return !isNull.equals(NEVER);
  }

  /** For a BOOL, the Java condition that it is TRUE. */
  String isTrue() {
    return nullable() ? "(" + code + " & !" + isNull + ")" : code;
  }
}
