package dev.slotwise.bench.changes;

/** A column's type, with SQL that both engines read alike to get from an integer to it and back. */
enum ValueKind {
  INTEGER("BIGINT", "(%s)", "%s", "7"),
  TEXT("VARCHAR", "('v' || CAST(%s AS VARCHAR))", "LENGTH(%s)", "'none'"),
  LONG_TEXT(
      "VARCHAR", "REPEAT('é' || CAST(%s AS VARCHAR), 6)", "LENGTH(%s)", "'a long default text'"),
  DECIMAL("DECIMAL(18,2)", "((%s) * 0.25)", "CAST(FLOOR(%s) AS BIGINT)", "1.5"),
  FLOAT("DOUBLE", "((%s) / 4)", "CAST(FLOOR(%s) AS BIGINT)", "2"),
  DATE("DATE", "(DATE '2020-01-01' + CAST(%s AS INTEGER))", "EXTRACT(DAY FROM %s)", "'2001-02-03'"),
  BOOL("BOOLEAN", "((%s) %% 3 = 0)", "CAST(%s AS BIGINT)", "TRUE");

  final String type;
  final String defaultValue;
  private final String fromInteger;
  private final String toInteger;

  ValueKind(String type, String fromInteger, String toInteger, String defaultValue) {
    this.type = type;
    this.fromInteger = fromInteger;
    this.toInteger = toInteger;
    this.defaultValue = defaultValue;
  }

  String of(String integer) {
    return fromInteger.formatted(integer);
  }

  /** Never NULL. */
  String integer(String value) {
    return "COALESCE(" + toInteger.formatted(value) + ", 0)";
  }
}
