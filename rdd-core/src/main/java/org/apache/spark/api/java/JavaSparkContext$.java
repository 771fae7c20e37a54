package org.apache.spark.api.java;

import org.apache.spark.SparkContext;
import scala.reflect.ClassTag;

/** Scala code that was compiled against Spark calls the static methods of {@link JavaSparkContext} on this object. */
public final class JavaSparkContext$ {
    public static final JavaSparkContext$ MODULE$ = new JavaSparkContext$();

    private JavaSparkContext$() {}

    public JavaSparkContext fromSparkContext(SparkContext sc) {
        return new JavaSparkContext(sc);
    }

    public SparkContext toSparkContext(JavaSparkContext jsc) {
        return jsc.sc();
    }

    public String[] jarOfClass(Class<?> cls) {
        return JavaSparkContext.jarOfClass(cls);
    }

    public String[] jarOfObject(Object obj) {
        return JavaSparkContext.jarOfObject(obj);
    }

    public <T> ClassTag<T> fakeClassTag() {
        return Untyped.classTag(Object.class);
    }
}
