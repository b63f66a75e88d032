package dev.framewire.server.engine.stream.live;

/**
 * How to encode one picture of a stream.
 *
 * @param quality for a lossy format; {@link TileGrid#LOSSLESS} asks for a lossless one instead
 * @param improve resends unchanged tiles that the client has at a lower quality
 * @param budget bytes after which further lossless tiles wait for a later frame
 * @param last true if no better picture of this state will be drawn
 */
record EncodeOptions(int quality, boolean improve, long budget, boolean last) {}
