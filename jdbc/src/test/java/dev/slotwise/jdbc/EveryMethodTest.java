package dev.slotwise.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.Slotwise;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.JDBCType;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;

/** Calls each of JDBC's methods with plain arguments, as a generic tool might. */
class EveryMethodTest extends JdbcFixture {
  private static final Set<String> FINE_WHEN_CLOSED =
      Set.of(
          "close",
          "isClosed",
          "isValid",
          "abort",
          "isWrapperFor",
          "beginRequest",
          "endRequest",
          "isSimpleIdentifier",
          "enquoteIdentifier");

  private static final Map<Class<?>, Object> ARGUMENTS =
      Map.of(
          int.class,
          1,
          String.class,
          "x",
          Class.class,
          String.class,
          Map.class,
          Map.of(),
          Properties.class,
          new Properties(),
          SQLType.class,
          JDBCType.BIGINT,
          Executor.class,
          (Executor) Runnable::run);

  @Test
  void anOpenObjectThrowsOnlySqlExceptions() throws Exception {
    statement.execute("CREATE TABLE x AS SELECT 1 AS x");
    for (Method method : ResultSet.class.getMethods()) {
      ResultSet rows = statement.executeQuery("SELECT * FROM x");
      rows.next();
      returns(method, rows);
    }
    for (Method method : PreparedStatement.class.getMethods()) {
      try (PreparedStatement query = connection.prepareStatement("SELECT ?")) {
        returns(method, query);
      }
    }
    for (Method method : DatabaseMetaData.class.getMethods()) {
      assertThat(returns(method, connection.getMetaData()) || method.getName().equals("unwrap"))
          .as("%s", method)
          .isTrue();
    }
    SlotwiseDataSource source = new SlotwiseDataSource(connection.unwrap(Slotwise.class));
    for (Method method : Connection.class.getMethods()) {
      try (Connection own = source.getConnection()) {
        returns(method, own);
      }
    }
  }

  @Test
  void aClosedObjectRefusesEverything() throws Exception {
    PreparedStatement query = connection.prepareStatement("SELECT ?");
    query.setInt(1, 1);
    ResultSet rows = query.executeQuery();
    rows.next();
    query.close();
    List<String> answered = new ArrayList<>();
    answered.addAll(answered(ResultSet.class, rows));
    answered.addAll(answered(PreparedStatement.class, query));
    connection.close();
    answered.addAll(answered(Connection.class, connection));
    assertThat(answered).isSubsetOf(FINE_WHEN_CLOSED);
  }

  private static List<String> answered(Class<?> type, Object target) throws IllegalAccessException {
    List<String> names = new ArrayList<>();
    for (Method method : type.getMethods()) {
      if (returns(method, target)) {
        names.add(method.getName());
      }
    }
    return names;
  }

  private static boolean returns(Method method, Object target) throws IllegalAccessException {
    try {
      method.invoke(
          target,
          Arrays.stream(method.getParameterTypes()).map(EveryMethodTest::argument).toArray());
      return true;
    } catch (InvocationTargetException e) {
      assertThat(e.getCause()).as("%s", method).isInstanceOf(SQLException.class);
      return false;
    }
  }

  /** Otherwise zero, false or null. */
  private static Object argument(Class<?> type) {
    return ARGUMENTS.getOrDefault(type, Array.get(Array.newInstance(type, 1), 0));
  }
}
