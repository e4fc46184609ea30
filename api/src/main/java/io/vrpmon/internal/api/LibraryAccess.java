package io.vrpmon.internal.api;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * Lets the product's own commands pass between a public type and what it wraps, which no public
 * signature may show. Each such type registers itself as it is loaded.
 */
public final class LibraryAccess {
  private record Passage(UnaryOperator<Object> wrap, UnaryOperator<Object> unwrap) {}

  private static final Map<Class<?>, Passage> PASSAGES = new ConcurrentHashMap<>();

  private LibraryAccess() {}

  public static <P, I> void register(
      Class<P> outside, Class<I> inside, Function<I, P> wrap, Function<P, I> unwrap) {
    PASSAGES.put(
        outside,
        new Passage(
            value -> wrap.apply(inside.cast(value)), value -> unwrap.apply(outside.cast(value))));
  }

  public static <P> P wrap(Object value, Class<P> outside) {
    return outside.cast(passage(outside).wrap.apply(value));
  }

  public static <I> I unwrap(Object value, Class<I> inside) {
    return inside.cast(passage(value.getClass()).unwrap.apply(value));
  }

  private static Passage passage(Class<?> outside) {
    try {
      Class.forName(outside.getName(), true, outside.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException("a loaded class can be found by its name", e);
    }
    return Objects.requireNonNull(PASSAGES.get(outside), outside.getName());
  }
}
