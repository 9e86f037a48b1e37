/** Puts HTTP requests to that service, and serves the web page. */
@NullMarked
package org.limen.gateway.http;

import org.jspecify.annotations.NullMarked;
