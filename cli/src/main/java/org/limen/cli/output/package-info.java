/** Results as tables, CSV and JSON, and files that appear whole or not at all. */
@NullMarked
package org.limen.cli.output;

import org.jspecify.annotations.NullMarked;
