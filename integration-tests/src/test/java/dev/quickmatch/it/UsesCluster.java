package dev.quickmatch.it;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.ResourceAccessMode;
import org.junit.jupiter.api.parallel.ResourceLock;

/**
 * Tests that take the {@link TestCluster} as a parameter, and share it with others that run at the same time. They come
 * last, when {@link YarnDisruptionIT} is done with it.
 */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@ExtendWith(TestCluster.Shared.class)
@ResourceLock(value = UsesCluster.LOCK, mode = ResourceAccessMode.READ)
@Order(Order.DEFAULT + 1)
@interface UsesCluster {
    String LOCK = "cluster";
}
