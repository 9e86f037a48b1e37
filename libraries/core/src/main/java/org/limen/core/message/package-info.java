/** What callers are told: refusals, notices and statuses, and how their text is put. */
@NullMarked
package org.limen.core.message;

import org.jspecify.annotations.NullMarked;
