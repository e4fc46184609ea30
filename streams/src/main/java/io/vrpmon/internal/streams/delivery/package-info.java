/** Sends the alerts topic to Alertmanager and to webhooks, apart from the topologies. */
@NullMarked
package io.vrpmon.internal.streams.delivery;

import org.jspecify.annotations.NullMarked;
