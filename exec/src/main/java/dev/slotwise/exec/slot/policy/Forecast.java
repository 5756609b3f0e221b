package dev.slotwise.exec.slot.policy;

/** Turns a warehouse's estimated rows into slot time, and predicts what is about to arrive. */
final class Forecast {
  private static final int MINUTE = 60;

  /** What is assumed until jobs have been measured. It weighs as one second of them. */
  private static final double FIRST_NANOS_A_ROW = 10;

  private static final double KEPT_AT_EACH_JOB = 0.98;

  /** The estimated rows of the jobs that came in each of the last seconds, as a ring. */
  private final double[] arrivals = new double[2 * MINUTE];

  private int second;
  private double measuredNanos;
  private double measuredRows;

  double slotNanos(double rows) {
    return rows
        * (measuredNanos + Scheduler.SECOND)
        / (measuredRows + Scheduler.SECOND / FIRST_NANOS_A_ROW);
  }

  /** A job that has outrun its estimate is expected to run as long again as it has beyond that. */
  double remainingNanos(double rows, long usedNanos) {
    return Math.abs(slotNanos(rows) - usedNanos);
  }

  void arrived(double rows) {
    arrivals[second] += rows;
  }

  /** Learns from a job that ran to its end. */
  void completed(double rows, long usedNanos) {
    // A LIMIT can end a job after a sliver of its estimate, which says nothing about the next.
    double credible = Math.min(rows, 10 * usedNanos / slotNanos(1));
    measuredRows = measuredRows * KEPT_AT_EACH_JOB + credible;
    measuredNanos = measuredNanos * KEPT_AT_EACH_JOB + usedNanos;
  }

  void endSecond() {
    second = (second + 1) % arrivals.length;
    arrivals[second] = 0;
  }

  /** The next two minutes, at the rate of the quieter of the last two: one burst is no trend. */
  double comingNanos() {
    double[] minutes = new double[2];
    for (int age = 0; age < arrivals.length; age++) {
      minutes[age / MINUTE] += arrivals[Math.floorMod(second - age, arrivals.length)];
    }
    return slotNanos(2 * Math.min(minutes[0], minutes[1]));
  }
}
