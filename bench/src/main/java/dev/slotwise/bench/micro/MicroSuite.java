package dev.slotwise.bench.micro;

import dev.slotwise.bench.harness.FreshJvm;
import dev.slotwise.bench.harness.SuiteOptions;
import dev.slotwise.bench.tpch.TpchData;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code bench/run micro}. */
@Command(
    name = "micro",
    description = "Times filters, aggregation, joins and Parquet decoding on one slot, with JMH.",
    sortOptions = false)
public final class MicroSuite implements Callable<Integer> {
  @Mixin SuiteOptions options = new SuiteOptions();

  @Override
  public Integer call() throws IOException, SQLException, RunnerException {
    List<MicroQuery> queries =
        options.choose(
            List.of(MicroQuery.values()), query -> query.name().toLowerCase(Locale.ROOT));
    Map<String, String> settings = options.settings();
    settings.put("slots", "1");
    TpchData data = TpchData.ensure(options.dataDirectory(), options.scale());
    List<String> javaOptions = new ArrayList<>(FreshJvm.javaOptions());
    javaOptions.add("-D" + Operators.DATA + "=" + data.folder());
    settings.forEach(
        (name, value) -> javaOptions.add("-D" + Operators.SETTING + name + "=" + value));
    new Runner(
            new OptionsBuilder()
                .include(Operators.class.getName())
                .param("query", queries.stream().map(MicroQuery::name).toArray(String[]::new))
                .jvmArgs(javaOptions.toArray(String[]::new))
                .shouldFailOnError(true)
                .build())
        .run();
    return 0;
  }
}
