/** The checks that give an estimate its status, one to a file, each with its constants. */
@NullMarked
package org.limen.inference.checks;

import org.jspecify.annotations.NullMarked;
