/** A small shop whose failures come in by all four ports. */
@NullMarked
package com.example.shop;

import org.jspecify.annotations.NullMarked;
