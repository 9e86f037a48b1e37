/** The file formats. Each gives a header and rows of cells, and knows nothing of what the cells mean. */
@NullMarked
package org.limen.cli.input.format;

import org.jspecify.annotations.NullMarked;
