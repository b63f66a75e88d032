/** Reads USD: a composed stage becomes nodes, materials, skins and animation. */
@NullMarked
package dev.framewire.server.importer.usd;

import org.jspecify.annotations.NullMarked;
