package dev.quickmatch.base;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** A member of an API class that is visible only for the engine's sake. It may change in any release. */
@Documented
@Target({ElementType.CONSTRUCTOR, ElementType.METHOD})
public @interface Internal {}
