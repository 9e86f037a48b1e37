/** Serves {@code limen.v1.FileService}. */
@NullMarked
package org.limen.gateway.files;

import org.jspecify.annotations.NullMarked;
