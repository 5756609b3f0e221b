/**
 * Estimates of rows, distinct values and work, from what has been measured of the tables. They
 * choose among plans, and never decide what a plan returns.
 */
@NullMarked
package dev.slotwise.planner.cost;

import org.jspecify.annotations.NullMarked;
