/**
 * Runs a staged plan as a job: starts each stage when its inputs are complete, changes the plan as
 * real sizes become known, drives the workers and takes all timings.
 */
@NullMarked
package dev.slotwise.exec.run;

import org.jspecify.annotations.NullMarked;
