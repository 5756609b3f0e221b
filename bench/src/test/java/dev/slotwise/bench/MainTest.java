package dev.slotwise.bench;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MainTest {
  @Test
  void aWrongCallExitsWith2BeforeAnyWork() {
    assertThat(Main.run()).isEqualTo(2);
    assertThat(Main.run("tcph")).isEqualTo(2);
    assertThat(Main.run("tpch", "--scale", "0")).isEqualTo(2);
    assertThat(Main.run("tpch", "--only", "23")).isEqualTo(2);
    assertThat(Main.run("tpch", "--set", "slot=1")).isEqualTo(2);
    assertThat(Main.run("spill", "--only", "nothing")).isEqualTo(2);
  }
}
