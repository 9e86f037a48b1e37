package org.limen.common;

/** Something that the reader of a result should know: a stable code and a sentence. */
public record Remark(String code, String message) {}
