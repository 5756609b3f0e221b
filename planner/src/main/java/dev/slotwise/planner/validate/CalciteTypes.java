package dev.slotwise.planner.validate;

import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.typing.Coercion;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.rel.type.RelDataTypeSystemImpl;
import org.apache.calcite.sql.type.AbstractSqlType;
import org.apache.calcite.sql.type.SqlTypeMappingRule;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** Our types as Calcite's. All are nullable there; the optimizer works out which are not. */
final class CalciteTypes extends JavaTypeFactoryImpl {
  private static final List<Kind> KINDS = List.of(Kind.values());
  private static final Map<SqlTypeName, Type> BY_NAME = byName();
  private static final RelDataTypeSystem SYSTEM =
      new RelDataTypeSystemImpl() {
        @Override
        public int getMaxPrecision(SqlTypeName name) {
          return name == SqlTypeName.DECIMAL ? Type.MAX_PRECISION : super.getMaxPrecision(name);
        }

        @Override
        public int getMaxScale(SqlTypeName name) {
          return name == SqlTypeName.DECIMAL ? Type.MAX_PRECISION : super.getMaxScale(name);
        }
      };

  /**
   * An ARRAY or STRUCT, which Calcite must not look into. Types with one digest are the same to it.
   */
  private static final class Opaque extends AbstractSqlType {
    final Type type;

    Opaque(Type type) {
      super(SqlTypeName.OTHER, true, null);
      this.type = type;
      computeDigest();
    }

    @Override
    protected void generateTypeString(StringBuilder out, boolean withDetail) {
      describe(type, out.append("SLOTWISE "));
    }

    private static void describe(Type type, StringBuilder out) {
      out.append(type.kind()).append(type.precision()).append('.').append(type.scale()).append('<');
      for (Field field : type.fields()) {
        describe(field.type(), out.append(field.name().length()).append(':').append(field.name()));
      }
      out.append('>');
    }
  }

  /** It holds nothing of any statement, so all share it. */
  static final CalciteTypes FACTORY = new CalciteTypes();

  private static final int DECIMAL_SCALES = Type.MAX_PRECISION + 1;

  /** By kind, and after those the decimals by precision and scale; each is made on first use. */
  private final AtomicReferenceArray<@Nullable RelDataType> flat =
      new AtomicReferenceArray<>(KINDS.size() + DECIMAL_SCALES * DECIMAL_SCALES);

  private CalciteTypes() {
    super(SYSTEM);
  }

  @SuppressWarnings("EnumOrdinal") // The positions never leave this array.
  static RelDataType toCalcite(Type type, RelDataTypeFactory factory) {
    if (type.kind().isNested() || type.equals(Coercion.UNTYPED)) {
      return create(type, factory);
    }
    int index =
        type.kind() == Kind.DECIMAL
            ? KINDS.size() + type.precision() * DECIMAL_SCALES + type.scale()
            : type.kind().ordinal();
    RelDataType known = FACTORY.flat.get(index);
    if (known == null) {
      known = create(type, factory);
      FACTORY.flat.set(index, known);
    }
    return known;
  }

  private static RelDataType create(Type type, RelDataTypeFactory factory) {
    if (type.equals(Coercion.UNTYPED)) {
      return factory.createSqlType(SqlTypeName.NULL);
    }
    if (name(type.kind()) == SqlTypeName.OTHER) {
      return FACTORY.canonize(new Opaque(type));
    }
    RelDataType plain =
        type.kind() == Kind.DECIMAL
            ? factory.createSqlType(SqlTypeName.DECIMAL, type.precision(), type.scale())
            : factory.createSqlType(name(type.kind()));
    return factory.createTypeWithNullability(plain, true);
  }

  static Type fromCalcite(RelDataType type) {
    if (type instanceof Opaque opaque) {
      return opaque.type;
    }
    if (type.getSqlTypeName() == SqlTypeName.DECIMAL) {
      return Type.decimal(type.getPrecision(), type.getScale());
    }
    return BY_NAME.getOrDefault(type.getSqlTypeName(), Coercion.UNTYPED);
  }

  private static Map<SqlTypeName, Type> byName() {
    Map<SqlTypeName, Type> types = new EnumMap<>(SqlTypeName.class);
    for (Kind kind : KINDS) {
      if (name(kind) != SqlTypeName.OTHER) {
        types.put(name(kind), Type.of(kind));
      }
    }
    return types;
  }

  private static SqlTypeName name(Kind kind) {
    return switch (kind) {
      case BOOL -> SqlTypeName.BOOLEAN;
      case INT64 -> SqlTypeName.BIGINT;
      case FLOAT64 -> SqlTypeName.DOUBLE;
      case DECIMAL -> SqlTypeName.DECIMAL;
      case STRING -> SqlTypeName.VARCHAR;
      case BYTES -> SqlTypeName.VARBINARY;
      case ARRAY, STRUCT, JSON, INTERVAL -> SqlTypeName.OTHER;
      case DATE -> SqlTypeName.DATE;
      case TIME -> SqlTypeName.TIME;
      case DATETIME -> SqlTypeName.TIMESTAMP;
      case TIMESTAMP -> SqlTypeName.TIMESTAMP_WITH_LOCAL_TIME_ZONE;
    };
  }

  @Override
  public RelDataType createTypeWithNullability(RelDataType type, boolean nullable) {
    return type.isNullable() == nullable && !type.isStruct()
        ? type
        : super.createTypeWithNullability(type, nullable);
  }

  @Override
  public @Nullable RelDataType leastRestrictive(List<RelDataType> types, SqlTypeMappingRule rule) {
    if (types.get(0).isStruct()) {
      return leastRestrictiveStructuredType(types);
    }
    Type common = Coercion.UNTYPED;
    for (RelDataType type : types) {
      common = Coercion.common(common, fromCalcite(type));
      if (common == null) {
        return null;
      }
    }
    return toCalcite(common, this);
  }
}
