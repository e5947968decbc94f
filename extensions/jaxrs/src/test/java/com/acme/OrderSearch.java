package com.acme;

import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.QueryParam;

/** Carries the annotations of a resource method. */
public interface OrderSearch {
  @GET
  String search(@QueryParam("q") @NotBlank String text, @BeanParam @Valid Orders.Paging paging);
}
