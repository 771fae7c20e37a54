package org.sparkproject.guava.collect;

/** Guava's class, under the name that MLlib links against. */
public abstract class Ordering<T> extends com.google.common.collect.Ordering<T> {}
