/** JMH benchmarks of single operators, reached through prepared statements. */
@NullMarked
package dev.slotwise.bench.micro;

import org.jspecify.annotations.NullMarked;
