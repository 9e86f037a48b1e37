/** The Cox and logistic models that several estimands rest on. */
@NullMarked
package org.limen.inference.estimand.model;

import org.jspecify.annotations.NullMarked;
