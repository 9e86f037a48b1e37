/** A result as text, tables for programs, and a page. */
@NullMarked
package org.limen.report;

import org.jspecify.annotations.NullMarked;
