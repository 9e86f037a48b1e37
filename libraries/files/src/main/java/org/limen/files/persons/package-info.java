/** Tells from a table's cells whether several of its rows are one person. */
@NullMarked
package org.limen.files.persons;

import org.jspecify.annotations.NullMarked;
