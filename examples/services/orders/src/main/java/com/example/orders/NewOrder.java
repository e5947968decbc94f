package com.example.orders;

import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Positive;

record NewOrder(@NotBlank String reference, @NotBlank String item, @Positive int quantity) {}
