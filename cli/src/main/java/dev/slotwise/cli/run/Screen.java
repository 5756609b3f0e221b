package dev.slotwise.cli.run;

/** Which of the process's outputs go to a terminal, and what that can show. */
public interface Screen {
  /** For outputs that are files or pipes. */
  Screen NONE =
      new Screen() {
        @Override
        public int outputWidth() {
          return 0;
        }

        @Override
        public int errorWidth() {
          return 0;
        }

        @Override
        public boolean isStyled() {
          return false;
        }
      };

  /** The present width of standard output, or 0 if it is not a terminal. */
  int outputWidth();

  /** The present width of standard error, or 0 if it is not a terminal. */
  int errorWidth();

  /** Whether the terminal shows bold, faint and coloured text, and its user wants them. */
  boolean isStyled();
}
