package dev.slotwise.cli.print;

/**
 * What a result must fit into.
 *
 * @param width the cells of a line
 * @param rows the most rows to show
 * @param styled whether bold and faint text may be used
 */
public record Room(int width, int rows, boolean styled) {
  public static final int ANY = Integer.MAX_VALUE;

  /** That of a file or a pipe, which gets every row, column and character. */
  public static final Room UNLIMITED = new Room(ANY, ANY, false);

  String bold(String text) {
    return styled ? "\033[1m" + text + "\033[0m" : text;
  }

  String faint(String text) {
    return styled ? "\033[2m" + text + "\033[0m" : text;
  }
}
