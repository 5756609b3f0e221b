package dev.slotwise;

import static java.util.Objects.requireNonNull;

import dev.slotwise.internal.engine.Engine;
import dev.slotwise.internal.setting.Definition;
import dev.slotwise.internal.setting.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An engine with its tables, threads and memory. It is safe across threads, and several may share a
 * JVM.
 *
 * <pre>{@code
 * try (Slotwise db = Slotwise.builder().slots(8).memoryLimit("4GB").open();
 *     Session session = db.session("tenant-a");
 *     Result result = session.query("SELECT city FROM 'orders.parquet' WHERE qty > ?", 2)) {
 *   for (Row row : result) {
 *     System.out.println(row.getString("city"));
 *   }
 * }
 * }</pre>
 */
public final class Slotwise implements AutoCloseable {
  private final Engine engine;

  private Slotwise(Engine engine) {
    this.engine = engine;
  }

  /** Starts from the default of every setting. */
  public static Builder builder() {
    return new Builder();
  }

  /** Opens a session in the default project. */
  public Session session() {
    return new Session(SlotwiseException.call(engine::newSession));
  }

  /** Opens a session whose jobs run in {@code project}'s share of the slots. */
  public Session session(String project) {
    return session(Map.of(Definition.PROJECT.name(), project));
  }

  /**
   * Opens a session with {@link Setting}s, which take effect together. With {@code restricted} set
   * to {@code true}, the others become its limits, and an engine setting among them must have the
   * value that the engine has.
   */
  public Session session(Map<String, String> settings) {
    return new Session(SlotwiseException.call(() -> engine.newSession(settings)));
  }

  /**
   * Lets every session call a Java function, in place of any function that has the name. DROP
   * FUNCTION removes it. A DECIMAL here is NUMERIC, and nested types and JSON are refused.
   */
  public void register(
      String name, List<SqlType> parameters, SqlType result, JavaFunction function) {
    SlotwiseException.run(
        () -> engine.register(RegisteredFunction.routine(name, parameters, result, function)));
  }

  /** Manages how the slots are shared, and cancels jobs by their ids. */
  public Workloads workloads() {
    return new Workloads(engine.workloads());
  }

  /** For tests, which look at the memory and inject failures. */
  Engine engine() {
    return engine;
  }

  /**
   * Cancels all jobs, closes all sessions and results, ends the engine's threads and frees its
   * memory, temporary tables and spill files. Open transactions are rolled back. Closing again does
   * nothing.
   */
  @Override
  public void close() {
    SlotwiseException.run(engine::close);
  }

  /** Collects settings for a new engine. A wrong name or value is refused as it is given. */
  public static final class Builder {
    private Settings settings = Settings.DEFAULTS;
    private @Nullable Path directory;
    private @Nullable Object sparkSession;

    private Builder() {}

    /**
     * The folder of a durable database, which is made if it is empty or does not exist. Only one
     * engine can have it open. Without a folder the database is temporary.
     */
    public Builder directory(Path directory) {
      this.directory = directory;
      return this;
    }

    /** The number of threads that run jobs. */
    public Builder slots(int slots) {
      return set(Definition.SLOTS.name(), Integer.toString(slots));
    }

    /** The most memory that the engine holds outside the Java heap, such as {@code "512MB"}. */
    public Builder memoryLimit(String size) {
      return set(Definition.MEMORY_LIMIT.name(), size);
    }

    /**
     * Runs the stages on the cluster of an {@code org.apache.spark.sql.SparkSession}, which closing
     * the engine leaves running. It needs the module slotwise-spark on the class path.
     */
    public Builder sparkSession(Object session) {
      this.sparkSession = requireNonNull(session);
      return this;
    }

    /** Gives any {@link Setting}. One that belongs to sessions becomes their default. */
    public Builder set(String name, String value) {
      settings = SlotwiseException.call(() -> settings.with(name, value));
      return this;
    }

    /** Starts an engine on the {@link #directory}, or on an empty, temporary database. */
    public Slotwise open() {
      return new Slotwise(
          SlotwiseException.call(() -> new Engine(settings, directory, sparkSession)));
    }
  }
}
