package dev.slotwise.exec.error;

/** Why a statement failed, as an SQLSTATE. */
public enum SqlState {
  UNSUPPORTED("0A000"),

  CARDINALITY("21000"),
  BAD_VALUE("22000"),
  STRING_TOO_LONG("22001"),
  OUT_OF_RANGE("22003"),
  BAD_DATETIME("22007"),
  DATETIME_OVERFLOW("22008"),
  DIVISION_BY_ZERO("22012"),
  BAD_CAST("22018"),
  BAD_ARGUMENT("22023"),
  BAD_FILE("22P04"),
  NOT_NULL_VIOLATION("23502"),
  INVALID_TRANSACTION_STATE("25000"),
  ACTIVE_TRANSACTION("25001"),
  READ_ONLY_TRANSACTION("25006"),
  NO_ACTIVE_TRANSACTION("25P01"),
  FUNCTION_FAILED("38000"),
  CONFLICT("40001"),
  /** A statement that parses but means nothing, when no more exact state applies. */
  INVALID_STATEMENT("42000"),
  NOT_PERMITTED("42501"),
  SYNTAX("42601"),
  DUPLICATE_COLUMN("42701"),
  UNKNOWN_COLUMN("42703"),
  UNKNOWN_OBJECT("42704"),
  TYPE_MISMATCH("42804"),
  UNKNOWN_FUNCTION("42883"),
  UNKNOWN_TABLE("42P01"),
  ALREADY_EXISTS("42P07"),
  QUEUE_FULL("53000"),
  DISK_FULL("53100"),
  OUT_OF_MEMORY("53200"),
  TOO_FEW_SLOTS("53400"),
  BILLING_LIMIT("53400"),
  LIMIT_EXCEEDED("54000"),
  CLOSED("55000"),
  IN_USE("55006"),
  CANCELLED("57014"),
  IO("58030"),
  INTERNAL("XX000");

  private final String code;

  SqlState(String code) {
    this.code = code;
  }

  /** The five-character code. */
  public String code() {
    return code;
  }
}
