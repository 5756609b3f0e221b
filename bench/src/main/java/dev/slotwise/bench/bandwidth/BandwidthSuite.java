package dev.slotwise.bench.bandwidth;

import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.harness.FreshJvm;
import dev.slotwise.bench.harness.SuiteOptions;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code bench/run bandwidth}. */
@Command(
    name = "bandwidth",
    description = "Times a filtered sum as a share of the memory's bandwidth.",
    sortOptions = false)
public final class BandwidthSuite implements Callable<Integer> {
  private static final long ROWS_AT_SCALE_1 = 128L << 20;

  @Mixin SuiteOptions options = new SuiteOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {
    System.out.println(Engines.describeMachine());
    long rows = Math.max(1, Math.round(options.scale() * ROWS_AT_SCALE_1));
    System.out.print(
        FreshJvm.call(
            new BandwidthRun(rows, options.settings(), options.dataDirectory().toString())));
    return 0;
  }
}
