/** The server that hosts any of the services: settings, authentication, admission, health, metrics and shutdown. */
@NullMarked
package org.limen.support.server;

import org.jspecify.annotations.NullMarked;
