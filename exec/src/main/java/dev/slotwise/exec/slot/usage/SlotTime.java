package dev.slotwise.exec.slot.usage;

/**
 * A reservation's slot time by kind, in slot-nanoseconds.
 *
 * @param baseline what its jobs used of its baseline
 * @param borrowed what they used of its edition's idle slots
 * @param autoscaled what they used of its autoscaled slots
 * @param baselineHeld the baseline that it had, used or not
 * @param autoscaledHeld the autoscaled slots that it had, used or not
 */
public record SlotTime(
    double baseline,
    double borrowed,
    double autoscaled,
    double baselineHeld,
    double autoscaledHeld) {
  public static final SlotTime ZERO = new SlotTime(0, 0, 0, 0, 0);

  public SlotTime plus(SlotTime other) {
    return new SlotTime(
        baseline + other.baseline,
        borrowed + other.borrowed,
        autoscaled + other.autoscaled,
        baselineHeld + other.baselineHeld,
        autoscaledHeld + other.autoscaledHeld);
  }
}
