package dev.slotwise.exec.format.spelling;

/** What a value looks like, on its own. */
public enum Category {
  /** Empty, or a word for a missing value. */
  MISSING("missing values"),
  NUMBER("numbers"),
  /** A number with a currency sign. */
  AMOUNT("amounts"),
  TIME("dates or times"),
  TRUTH("booleans"),
  TEXT("text");

  final String plural;

  Category(String plural) {
    this.plural = plural;
  }
}
