/** Running long work side by side, and stopping it. */
@NullMarked
package org.limen.core.work;

import org.jspecify.annotations.NullMarked;
