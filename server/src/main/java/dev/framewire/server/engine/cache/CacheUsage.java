package dev.framewire.server.engine.cache;

/** A cache. Hits and misses count from its start. */
public record CacheUsage(long bytes, int pinned, long hits, long misses) {}
