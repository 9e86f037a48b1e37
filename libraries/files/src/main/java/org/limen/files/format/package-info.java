/** File formats: bytes as rows of cells. */
@NullMarked
package org.limen.files.format;

import org.jspecify.annotations.NullMarked;
