package dev.slotwise.exec.slot.define;

/** The slots of one of a warehouse's clusters. Each size has twice those of the one before. */
public enum ClusterSize {
  XX_SMALL("2X-Small"),
  X_SMALL("X-Small"),
  SMALL("Small"),
  MEDIUM("Medium"),
  LARGE("Large"),
  X_LARGE("X-Large"),
  XX_LARGE("2X-Large"),
  XXX_LARGE("3X-Large"),
  XXXX_LARGE("4X-Large");

  private final String label;

  ClusterSize(String label) {
    this.label = label;
  }

  @SuppressWarnings("EnumOrdinal") // The order is the definition.
  public int slots() {
    return 1 << ordinal();
  }

  @Override
  public String toString() {
    return label;
  }
}
