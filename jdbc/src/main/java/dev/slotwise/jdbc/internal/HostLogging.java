package dev.slotwise.jdbc.internal;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.Logger;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.helpers.NOPLogger;
import org.slf4j.helpers.NOPMDCAdapter;
import org.slf4j.spi.MDCAdapter;
import org.slf4j.spi.SLF4JServiceProvider;

/**
 * The provider of the self-contained jar's own, relocated SLF4J. It passes the engine's messages to
 * the host's SLF4J if that has a provider, and is silent otherwise.
 */
public final class HostLogging implements SLF4JServiceProvider {
  /** In two pieces, since relocation would rewrite a constant. */
  private static final String HOST = String.join(".", "org", "slf4j");

  private final IMarkerFactory markers = new BasicMarkerFactory();

  @Override
  public ILoggerFactory getLoggerFactory() {
    return HostLogging::logger;
  }

  @Override
  public IMarkerFactory getMarkerFactory() {
    return markers;
  }

  @Override
  public MDCAdapter getMDCAdapter() {
    return new NOPMDCAdapter();
  }

  @Override
  public String getRequestedApiVersion() {
    return "2.0";
  }

  @Override
  public void initialize() {}

  private static Logger logger(String name) {
    boolean ours = name.startsWith("dev.slotwise.") && !name.startsWith("dev.slotwise.shaded.");
    try {
      return ours && hostLogs() ? new Forwarder(name) : NOPLogger.NOP_LOGGER;
    } catch (ReflectiveOperationException | LinkageError e) {
      return NOPLogger.NOP_LOGGER;
    }
  }

  /** With no provider, asking the host's SLF4J for a logger would make it print a notice. */
  private static boolean hostLogs() {
    return Stream.of(
            "META-INF/services/" + HOST + ".spi.SLF4JServiceProvider",
            HOST.replace('.', '/') + "/impl/StaticLoggerBinder.class")
        .anyMatch(path -> HostLogging.class.getResource("/" + path) != null);
  }

  private static final class Forwarder extends LegacyAbstractLogger {
    private static final long serialVersionUID = 1;

    private final transient Object host;
    private final transient Map<Level, Method> checks = new EnumMap<>(Level.class);
    private final transient Map<Level, Method> writers = new EnumMap<>(Level.class);

    Forwarder(String name) throws ReflectiveOperationException {
      this.name = name;
      this.host =
          Class.forName(HOST + ".LoggerFactory")
              .getMethod("getLogger", String.class)
              .invoke(null, name);
      Class<?> type = Class.forName(HOST + ".Logger");
      for (Level level : Level.values()) {
        String word = level.name().toLowerCase(Locale.ROOT);
        checks.put(
            level, type.getMethod("is" + level.name().charAt(0) + word.substring(1) + "Enabled"));
        writers.put(level, type.getMethod(word, String.class, Throwable.class));
      }
    }

    @Override
    public boolean isTraceEnabled() {
      return enabled(Level.TRACE);
    }

    @Override
    public boolean isDebugEnabled() {
      return enabled(Level.DEBUG);
    }

    @Override
    public boolean isInfoEnabled() {
      return enabled(Level.INFO);
    }

    @Override
    public boolean isWarnEnabled() {
      return enabled(Level.WARN);
    }

    @Override
    public boolean isErrorEnabled() {
      return enabled(Level.ERROR);
    }

    @Override
    protected @Nullable String getFullyQualifiedCallerName() {
      return null;
    }

    @Override
    protected void handleNormalizedLoggingCall(
        Level level, Marker marker, String pattern, Object[] arguments, Throwable cause) {
      call(writers, level, MessageFormatter.basicArrayFormat(pattern, arguments), cause);
    }

    private boolean enabled(Level level) {
      return Boolean.TRUE.equals(call(checks, level));
    }

    private @Nullable Object call(Map<Level, Method> methods, Level level, Object... arguments) {
      try {
        return requireNonNull(methods.get(level)).invoke(host, arguments);
      } catch (ReflectiveOperationException e) {
        // A log that fails must not fail the statement, and there is nowhere else to say so.
        return null;
      }
    }
  }
}
