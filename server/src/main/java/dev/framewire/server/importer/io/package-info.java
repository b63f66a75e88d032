/** Reading untrusted bytes within a budget: text, XML, JSON, zips and side files. */
@NullMarked
package dev.framewire.server.importer.io;

import org.jspecify.annotations.NullMarked;
