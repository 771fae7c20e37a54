package dev.quickmatch.codec.closure;

import java.io.Serializable;

/**
 * Marks a serialisable class of the engine whose instances tasks may share, though {@link Closures#isShareable} could
 * not tell from its fields.
 */
public interface Stateless extends Serializable {}
