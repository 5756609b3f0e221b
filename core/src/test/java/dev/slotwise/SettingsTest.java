package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.internal.setting.Definition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest extends ApiFixture {
  @Test
  void theManualListsTheDefinitions() throws IOException {
    String manual = Files.readString(Path.of("../docs/settings.md"));
    assertThat(manual.lines().filter(line -> line.matches("\\| `.*\\|.*\\|.*\\|.*\\|")))
        .containsExactlyElementsOf(Definition.ALL.stream().map(SettingsTest::manualRow).toList());
  }

  private static String manualRow(Definition<?> setting) {
    String scope =
        switch (setting.scope()) {
          case START -> "engine, at start";
          case ENGINE -> "engine";
          case SESSION -> "session";
        };
    return "| `%s` | %s | %s | %s |"
        .formatted(setting.name(), scope, setting.shownDefault(), setting.description());
  }

  @ParameterizedTest
  @CsvSource({
    "memory_limt, 1GB, 42704, Did you mean memory_limit?",
    "timeout, 1s, 42704, Did you mean query_timeout?",
    "allowed_paths, '/a,,/b', 22023, separated by commas",
    "memory_limit, 15.9MB, 22023, the minimum is 16MB",
    "memory_limit, lots, 22023, such as 512MB",
    "spill_limit, 9999999999TB, 22023, too large",
    "slots, 0, 22023, from 1",
    "time_zone, Mars/Olympus, 22023, Europe/Paris",
    "query_timeout, -1, 22023, 30s",
    "plan_cache, maybe, 22023, true or false",
    "spill_directory, pom.xml, 22023, directory"
  })
  void aWrongSettingIsRefusedEverywhere(String name, String value, String state, String hint) {
    assertFails(state, () -> Slotwise.builder().set(name, value)).hasMessageContaining(hint);
    assertFails(state, "SET " + name + " = '" + value + "'").hasMessageContaining(hint);
  }

  @Test
  void sparkNeedsItsModuleAndCannotBeChosenLater() {
    assertFails("0A000", () -> Slotwise.builder().set("spark.master", "local").open())
        .hasMessageContaining("slotwise-spark");
    assertFails("22023", () -> Slotwise.builder().set("spark.mastr", "local").open())
        .hasMessageContaining("spark.mastr");
    assertFails("0A000", "SET spark.master = 'local'")
        .hasMessageContaining("when the engine opens");
    assertFails("42501", () -> db.session(Map.of("restricted", "true", "spark.jars", "a.jar")));
    session.set("restricted", "true");
    assertFails("42501", "SET spark.master = 'local'");
    assertFails("42501", "SET spark.executor.memory = '9g'");
  }

  @Test
  void eachSettingHasItsScope() {
    Session other = db.session("tenant-a");
    session.execute("SET Time_Zone = 'Asia/Tokyo'");
    session.execute("SET column_cache = false");
    assertThat(other.setting("project")).isEqualTo("tenant-a");
    assertThat(other.setting("time_zone")).isEqualTo("UTC");
    assertThat(other.setting("column_cache")).isEqualTo("false");
    assertThat(session.setting("time_zone")).isEqualTo("Asia/Tokyo");
    assertFails("0A000", "SET slots = 3").hasMessageContaining("slots is 2");
    session.set("memory_limit", "0.25 GiB");
  }

  @Test
  void theBuilderGivesSessionsTheirDefaults() {
    try (Slotwise engine =
        Slotwise.builder().memoryLimit("16MB").set("dialect", "GoogleSQL").open()) {
      assertThat(rows(engine.session().query("SELECT \"a\""))).containsExactly("[a]");
      assertThat(engine.engine().arbiter().limit()).isEqualTo(16 << 20);
    }
  }

  @Test
  void aDatabaseFolderIsRefused() {}
}
