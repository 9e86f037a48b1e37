/** What the services all say of a regression or an estimate. Each type is the plain form of a message of the contract. */
@NullMarked
package org.limen.core.estimation;

import org.jspecify.annotations.NullMarked;
