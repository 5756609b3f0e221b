package dev.slotwise.exec.format.text;

/** Brings the records of one piece after another into one reader's window. */
interface Supply {
  /** From {@link #next}: the piece has no more records. */
  int END = -1;

  /** From {@link #next}: some work was done, and there are no records yet. */
  int LATER = -2;

  void open(int piece);

  /** The position before which the window's next records start, or one of the constants. */
  int next(TextWindow window);
}
