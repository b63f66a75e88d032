package dev.framewire.server.engine.batch;

import dev.framewire.server.engine.cache.ModelSource;
import dev.framewire.server.engine.frame.FrameRequest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Views of one scene.
 *
 * @param scene null for the empty one
 * @param strict makes any warning an error
 */
public record Job(@Nullable ModelSource scene, List<FrameRequest> frames, boolean strict) {}
