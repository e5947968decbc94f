/** A small shop whose failures come in by five ports. */
@NullMarked
package com.example.shop;

import org.jspecify.annotations.NullMarked;
