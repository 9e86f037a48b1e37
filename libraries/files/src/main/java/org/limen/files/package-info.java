/** Reads the wanted columns of a file: what each cell means, and what is wrong with it. */
@NullMarked
package org.limen.files;

import org.jspecify.annotations.NullMarked;
