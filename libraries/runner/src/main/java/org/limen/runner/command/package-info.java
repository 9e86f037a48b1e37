/** The commands, which the terminal, the packages and the gateway all run. */
@NullMarked
package org.limen.runner.command;

import org.jspecify.annotations.NullMarked;
