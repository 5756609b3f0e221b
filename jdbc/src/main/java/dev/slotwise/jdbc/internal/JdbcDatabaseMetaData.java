package dev.slotwise.jdbc.internal;

import dev.slotwise.Column;
import dev.slotwise.Dataset;
import dev.slotwise.SqlType;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Lists the datasets, tables, columns and types. Names match in any letter case, as in SQL. */
public final class JdbcDatabaseMetaData extends AbsentObjects {
  private static final List<String> TABLE_TYPES = List.of("LOCAL TEMPORARY", "TABLE", "VIEW");

  /** A table or view, whose dataset is null if it is temporary. */
  private record Member(@Nullable Dataset dataset, Dataset.Table table) {
    String type() {
      return dataset == null ? "LOCAL TEMPORARY" : table.isView() ? "VIEW" : "TABLE";
    }
  }

  private final JdbcConnection connection;
  private final JdbcUrl url;

  JdbcDatabaseMetaData(JdbcConnection connection, JdbcUrl url) {
    this.connection = connection;
    this.url = url;
  }

  @Override
  public JdbcConnection getConnection() {
    return connection;
  }

  @Override
  public String getURL() {
    return url.text();
  }

  @Override
  public boolean isReadOnly() throws SQLException {
    return connection.isReadOnly();
  }

  @Override
  public boolean usesLocalFiles() {
    return url.isFolder();
  }

  @Override
  public ResultSet getCatalogs() throws SQLException {
    Listing listing = new Listing("TABLE_CAT");
    Set<String> catalogs = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    datasets(null, null).forEach(dataset -> catalogs.add(dataset.catalog()));
    catalogs.forEach(catalog -> listing.add().set("TABLE_CAT", catalog));
    return listing.open(connection);
  }

  @Override
  public ResultSet getSchemas() throws SQLException {
    return getSchemas(null, null);
  }

  @Override
  public ResultSet getSchemas(@Nullable String catalog, @Nullable String schemas)
      throws SQLException {
    Listing listing = new Listing("TABLE_SCHEM TABLE_CATALOG");
    for (Dataset dataset : datasets(catalog, schemas)) {
      listing.add().set("TABLE_SCHEM", dataset.name()).set("TABLE_CATALOG", dataset.catalog());
    }
    return listing.open(connection);
  }

  @Override
  public ResultSet getTableTypes() throws SQLException {
    Listing listing = new Listing("TABLE_TYPE");
    TABLE_TYPES.forEach(type -> listing.add().set("TABLE_TYPE", type));
    return listing.open(connection);
  }

  @Override
  public ResultSet getTables(
      @Nullable String catalog,
      @Nullable String schemas,
      @Nullable String tables,
      String @Nullable [] types)
      throws SQLException {
    Listing listing =
        new Listing(
            """
            TABLE_CAT TABLE_SCHEM TABLE_NAME TABLE_TYPE REMARKS TYPE_CAT TYPE_SCHEM TYPE_NAME
            SELF_REFERENCING_COL_NAME REF_GENERATION
            """);
    members(catalog, schemas, tables).stream()
        .filter(
            member ->
                types == null || Arrays.stream(types).anyMatch(member.type()::equalsIgnoreCase))
        .sorted(Comparator.comparing(Member::type))
        .forEach(
            member ->
                add(listing, member)
                    .set("TABLE_TYPE", member.type())
                    .set("REMARKS", member.table.description()));
    return listing.open(connection);
  }

  @Override
  public ResultSet getColumns(
      @Nullable String catalog,
      @Nullable String schemas,
      @Nullable String tables,
      @Nullable String columns)
      throws SQLException {
    Listing listing =
        new Listing(
            """
            TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE# TYPE_NAME COLUMN_SIZE#
            BUFFER_LENGTH# DECIMAL_DIGITS# NUM_PREC_RADIX# NULLABLE# REMARKS COLUMN_DEF
            SQL_DATA_TYPE# SQL_DATETIME_SUB# CHAR_OCTET_LENGTH# ORDINAL_POSITION# IS_NULLABLE
            SCOPE_CATALOG SCOPE_SCHEMA SCOPE_TABLE SOURCE_DATA_TYPE# IS_AUTOINCREMENT
            IS_GENERATEDCOLUMN
            """);
    Predicate<String> wanted = like(columns);
    for (Member member : members(catalog, schemas, tables)) {
      List<Column> all = member.table.columns();
      for (int i = 0; i < all.size(); i++) {
        if (wanted.test(all.get(i).name())) {
          describe(add(listing, member).set("ORDINAL_POSITION", i + 1), all.get(i));
        }
      }
    }
    return listing.open(connection);
  }

  @Override
  public ResultSet getFunctions(
      @Nullable String catalog, @Nullable String schemas, @Nullable String functions)
      throws SQLException {
    return functions(catalog, schemas, functions).functions().open(connection);
  }

  @Override
  public ResultSet getFunctionColumns(
      @Nullable String catalog,
      @Nullable String schemas,
      @Nullable String functions,
      @Nullable String columns)
      throws SQLException {
    return functions(catalog, schemas, functions).columns(like(columns)).open(connection);
  }

  @Override
  public ResultSet getTypeInfo() throws SQLException {
    Listing listing =
        new Listing(
            """
            TYPE_NAME DATA_TYPE# PRECISION# LITERAL_PREFIX LITERAL_SUFFIX CREATE_PARAMS NULLABLE#
            CASE_SENSITIVE? SEARCHABLE# UNSIGNED_ATTRIBUTE? FIXED_PREC_SCALE? AUTO_INCREMENT?
            LOCAL_TYPE_NAME MINIMUM_SCALE# MAXIMUM_SCALE# SQL_DATA_TYPE# SQL_DATETIME_SUB#
            NUM_PREC_RADIX#
            """);
    Arrays.stream(SqlType.values())
        // These two words are no type until they say what they hold.
        .filter(type -> type != SqlType.ARRAY && type != SqlType.STRUCT)
        .map(type -> JdbcType.valueOf(type.name()))
        .sorted(Comparator.comparingInt(type -> type.code))
        .forEach(type -> describeType(listing.add(), type));
    return listing.open(connection);
  }

  private static void describeType(Listing.Entry entry, JdbcType type) {
    String prefix =
        switch (type) {
          case STRING -> "'";
          case BYTES -> "X'";
          case DATE, TIME, DATETIME, TIMESTAMP, JSON -> type + " '";
          default -> null;
        };
    entry
        .set("TYPE_NAME", type.standardName())
        .set("LOCAL_TYPE_NAME", type.name())
        .set("DATA_TYPE", type.code)
        .set("PRECISION", type.precision)
        .set("LITERAL_PREFIX", prefix)
        .set("LITERAL_SUFFIX", prefix == null ? null : "'")
        .set(
            "CREATE_PARAMS",
            switch (type) {
              case DECIMAL -> "precision,scale";
              case STRING, BYTES -> "length";
              default -> null;
            })
        .set("NULLABLE", typeNullable)
        .set("CASE_SENSITIVE", type == JdbcType.STRING)
        .set("SEARCHABLE", type == JdbcType.STRING ? typeSearchable : typePredBasic)
        .set("UNSIGNED_ATTRIBUTE", false)
        .set("FIXED_PREC_SCALE", type == JdbcType.DECIMAL)
        .set("AUTO_INCREMENT", false)
        .set("MINIMUM_SCALE", type == JdbcType.DECIMAL ? 0 : type.scale)
        .set("MAXIMUM_SCALE", type.scale)
        .set("NUM_PREC_RADIX", type.isNumber() ? 10 : null);
  }

  private static void describe(Listing.Entry entry, Column declared) {
    JdbcColumn column = JdbcColumn.of(declared);
    JdbcType type = column.type();
    entry
        .set("COLUMN_NAME", column.name())
        .set("DATA_TYPE", type.code)
        .set("TYPE_NAME", column.typeName())
        .set("COLUMN_SIZE", column.precision())
        .set("DECIMAL_DIGITS", type.scale > 0 || type == JdbcType.INT64 ? column.scale() : null)
        .set("NUM_PREC_RADIX", type.isNumber() ? 10 : null)
        .set("NULLABLE", column.nullable() ? columnNullable : columnNoNulls)
        .set("REMARKS", declared.description())
        .set("COLUMN_DEF", declared.defaultValue())
        .set(
            "CHAR_OCTET_LENGTH",
            type == JdbcType.STRING ? StatementOptions.toInt(4L * column.precision()) : null)
        .set("IS_NULLABLE", column.nullable() ? "YES" : "NO")
        .set("IS_AUTOINCREMENT", "NO")
        .set("IS_GENERATEDCOLUMN", "NO");
  }

  private static Listing.Entry add(Listing listing, Member member) {
    Dataset dataset = member.dataset;
    return listing
        .add()
        .set("TABLE_CAT", dataset == null ? null : dataset.catalog())
        .set("TABLE_SCHEM", dataset == null ? null : dataset.name())
        .set("TABLE_NAME", member.table.name());
  }

  private List<Member> members(
      @Nullable String catalog, @Nullable String schemas, @Nullable String tables)
      throws SQLException {
    List<Dataset> datasets = datasets(catalog, schemas);
    List<Member> members = new ArrayList<>();
    if (allowsNoDataset(catalog, schemas)) {
      Errors.call(connection.session()::temporaryTables)
          .forEach(table -> members.add(new Member(null, table)));
    }
    datasets.forEach(
        dataset -> dataset.tables().forEach(table -> members.add(new Member(dataset, table))));
    Predicate<String> wanted = like(tables);
    return members.stream().filter(member -> wanted.test(member.table.name())).toList();
  }

  private FunctionListings functions(
      @Nullable String catalog, @Nullable String schemas, @Nullable String names)
      throws SQLException {
    return new FunctionListings(
        allowsNoDataset(catalog, schemas), datasets(catalog, schemas), like(names));
  }

  /** To JDBC an empty name asks for what is in no catalog or schema. */
  private static boolean allowsNoDataset(@Nullable String catalog, @Nullable String schemas) {
    return (catalog == null || catalog.isEmpty()) && like(schemas).test("");
  }

  private List<Dataset> datasets(@Nullable String catalog, @Nullable String schemas)
      throws SQLException {
    connection.checkOpen();
    Predicate<String> wanted = like(schemas);
    return Errors.call(connection.session()::datasets).stream()
        .filter(dataset -> catalog == null || catalog.equalsIgnoreCase(dataset.catalog()))
        .filter(dataset -> wanted.test(dataset.name()))
        .toList();
  }

  /** JDBC's patterns: {@code %} is any text, {@code _} any character, and null matches all. */
  private static Predicate<String> like(@Nullable String pattern) {
    if (pattern == null) {
      return unused -> true;
    }
    StringBuilder regex = new StringBuilder();
    boolean escaped = false;
    for (int c : pattern.codePoints().toArray()) {
      if (!escaped && (c == '%' || c == '_')) {
        regex.append(c == '%' ? ".*" : ".");
      } else if (escaped || c != '\\') {
        regex.append(Pattern.quote(Character.toString(c)));
      }
      escaped = !escaped && c == '\\';
    }
    int flags = Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE | Pattern.DOTALL;
    return Pattern.compile(regex.toString(), flags).asMatchPredicate();
  }
}
