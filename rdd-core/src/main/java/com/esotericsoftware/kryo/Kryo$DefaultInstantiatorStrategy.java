package com.esotericsoftware.kryo;

import com.esotericsoftware.kryo.util.DefaultInstantiatorStrategy;
import org.objenesis.strategy.InstantiatorStrategy;

/** Where Kryo 4 has this class, for registrators that were compiled against Spark. */
@SuppressWarnings("unchecked") // Kryo's signature.
public class Kryo$DefaultInstantiatorStrategy extends DefaultInstantiatorStrategy {
    public Kryo$DefaultInstantiatorStrategy() {}

    public Kryo$DefaultInstantiatorStrategy(InstantiatorStrategy fallback) {
        super(fallback);
    }
}
