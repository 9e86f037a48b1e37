/** The {@code limen} command: its options, and what it prints. */
@NullMarked
package org.limen.cli;

import org.jspecify.annotations.NullMarked;
