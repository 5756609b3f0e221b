/** What the planner needs to know of tables, views and files. The engine implements it. */
@NullMarked
package dev.slotwise.planner.catalog;

import org.jspecify.annotations.NullMarked;
