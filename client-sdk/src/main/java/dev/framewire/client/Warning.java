package dev.framewire.client;

/**
 * Something that may make the picture differ from what its author meant.
 *
 * @param code a stable name in upper case, such as {@code FILE_MISSING}
 * @param message what happened, for people
 */
public record Warning(String code, String message) {}
