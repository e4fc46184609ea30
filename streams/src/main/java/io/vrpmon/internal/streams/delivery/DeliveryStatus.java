package io.vrpmon.internal.streams.delivery;

/**
 * How one instance's deliveries to one receiver stand.
 *
 * @param up false from a failure until the next success
 * @param pending alerts that have been read and not yet taken
 * @param sent requests that the receiver took
 */
public record DeliveryStatus(String receiver, boolean up, long pending, long sent, long failures) {}
