package dev.slotwise.exec.stats;

/**
 * The whole engine at one moment. Ratios are from 0 to 1.
 *
 * @param slotRatio the share of the slots' time that was used since the previous sample
 * @param cacheHits the pieces of files read from the column cache since the previous sample
 * @param cacheMisses those that it could have held, and that were read from the file
 * @param spilledBytes what is in spill files now
 * @param suspendedJobs those that are queued, or wait for memory or for their reader
 */
public record EngineSample(
    long epochMillis,
    double slotRatio,
    double memoryRatio,
    double diskRatio,
    long cacheHits,
    long cacheMisses,
    long spilledBytes,
    int runningJobs,
    int suspendedJobs) {}
