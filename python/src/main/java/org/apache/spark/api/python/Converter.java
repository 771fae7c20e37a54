package org.apache.spark.api.python;

import java.io.Serializable;

/** What a Python job names as {@code keyConverter} or {@code valueConverter}. It needs a constructor without parameters. */
public interface Converter<T, U> extends Serializable {
    U convert(T obj);
}
