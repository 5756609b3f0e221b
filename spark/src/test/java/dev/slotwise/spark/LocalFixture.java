package dev.slotwise.spark;

import dev.slotwise.Slotwise;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;

/** A Spark in this process, which divides even a few rows among three tasks. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Timeout(value = 5, unit = TimeUnit.MINUTES)
abstract class LocalFixture {
  SparkSession spark;

  @BeforeAll
  void startSpark() throws IOException {
    spark = LocalSpark.start("local[2]", Map.of("spark.default.parallelism", "3"));
  }

  @AfterAll
  void stopSpark() {
    spark.stop();
  }

  Slotwise.Builder engine() {
    return Slotwise.builder()
        .memoryLimit("256MB")
        .sparkSession(spark)
        .set("spark.slotwise.driverLimit", "0");
  }
}
