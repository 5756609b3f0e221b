package dev.slotwise;

import dev.slotwise.exec.result.Page;
import dev.slotwise.internal.result.Header;

/** A row that moves through a result. It starts before the first row. */
public final class Cursor extends Row {
  private final Result result;
  private int count;

  Cursor(Result result, Header header) {
    super(header, null, 0);
    this.result = result;
  }

  /** Moves to the next row, waiting for it if need be. Returns false after the last. */
  public boolean next() {
    result.checkOpen();
    if (++position < count) {
      return true;
    }
    page = null;
    position = 0;
    count = 0;
    page = result.nextPage();
    count = page == null ? 0 : page.count();
    return page != null;
  }

  /** The present row, as one that stays valid when the cursor moves on. */
  public Row row() {
    return new Row(header, page(), position);
  }

  @Override
  Page page() {
    result.checkOpen();
    return super.page();
  }
}
