package dev.framewire.client;

/**
 * How far a call has come.
 *
 * @param bytesSent the bytes of files sent so far; it starts again after a lost replica
 * @param bytesTotal the bytes known to be needed, which grows as the server asks for side files
 * @param framesDone the frames delivered so far
 * @param framesTotal the frames that the call will deliver
 */
public record Progress(long bytesSent, long bytesTotal, int framesDone, int framesTotal) {}
