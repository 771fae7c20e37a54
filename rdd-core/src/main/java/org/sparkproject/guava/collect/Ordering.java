package org.sparkproject.guava.collect;

import dev.quickmatch.base.Internal;

/** Guava's class, under the name that MLlib links against. */
@Internal
public abstract class Ordering<T> extends com.google.common.collect.Ordering<T> {}
