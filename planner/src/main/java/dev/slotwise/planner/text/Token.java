package dev.slotwise.planner.text;

/** A word, literal or symbol, as the characters {@code start} to {@code end} of a script. */
public record Token(Category category, int start, int end) {
  /** What a token is. */
  public enum Category {
    WORD,
    QUOTED_NAME,
    /** With its quotes and any prefix, such as {@code r} or {@code b}. */
    STRING,
    NUMBER,
    /** One character, or a parameter such as {@code @name}. */
    SYMBOL,
    /** A string, name or comment that the text ends inside. */
    UNCLOSED,
    END
  }
}
