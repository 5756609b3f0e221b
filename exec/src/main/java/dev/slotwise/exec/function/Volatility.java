package dev.slotwise.exec.function;

/** What a function's result depends on besides its arguments. */
public enum Volatility {
  IMMUTABLE,
  /** The job's time zone or start time, so it cannot be folded into a cached plan. */
  STABLE,
  /** It may differ at every call. */
  VOLATILE
}
