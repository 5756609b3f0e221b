package dev.slotwise.planner.statement;

import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.catalog.Lookup;
import dev.slotwise.planner.relation.Relation;
import java.util.List;

/**
 * An optimized query. It may be run again, with other parameter values of the same types, for as
 * long as all its lookups hold. It does not depend on the time or the time zone.
 *
 * @param parameters the type of each {@code ?}, in order; the caller converts its values to them
 */
public record PlannedQuery(
    Relation relation, List<Field> output, List<Type> parameters, List<Lookup> lookups) {}
