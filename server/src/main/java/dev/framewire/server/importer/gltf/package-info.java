/** glTF 2.0 and its extensions. */
@NullMarked
package dev.framewire.server.importer.gltf;

import org.jspecify.annotations.NullMarked;
