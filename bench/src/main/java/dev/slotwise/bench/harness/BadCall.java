package dev.slotwise.bench.harness;

/** Options that parse but cannot be followed. */
public final class BadCall extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BadCall(String message) {
    super(message);
  }
}
