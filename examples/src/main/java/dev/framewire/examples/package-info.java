/** The three usage patterns of the pixel buffer specifications, each as a program of one file. */
@NullMarked
package dev.framewire.examples;

import org.jspecify.annotations.NullMarked;
