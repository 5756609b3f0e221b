package dev.slotwise.cli.print;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class OutputTest {
  @Test
  void integersPrintAsJavaPrintsThem() throws IOException {
    List<Long> values = new ArrayList<>(List.of(Long.MIN_VALUE, Long.MAX_VALUE));
    LongStream.iterate(1, power -> power * 10)
        .limit(19)
        .forEach(power -> values.addAll(List.of(power, power - 1, -power, 1 - power)));
    new SplittableRandom(1).longs(20_000).forEach(bits -> values.add(bits >> (bits & 63)));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Output out = new Output(bytes, () -> {});
    for (long value : values) {
      out.integer(value);
      out.put('\n');
    }
    out.flush();
    assertThat(bytes.toString(StandardCharsets.UTF_8).lines().toList())
        .isEqualTo(values.stream().map(String::valueOf).toList());
  }
}
