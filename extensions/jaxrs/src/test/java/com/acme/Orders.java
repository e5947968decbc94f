package com.acme;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.ObjectMapper;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Valid;
import jakarta.validation.Validation;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.CookieParam;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.FormParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.MatrixParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.io.IOException;
import java.time.DayOfWeek;
import java.util.List;
import java.util.UUID;

/** Resources with constraints. */
@Path("orders")
@Produces("application/json")
public class Orders implements OrderSearch {
  /** A line of an order. */
  public static class Line {
    @Min(1)
    public int unitPrice;
  }

  /** A request's body. */
  public static class Order {
    @NotBlank public String customerName;

    @JsonProperty("pin")
    @Size(max = 4, message = "${validatedValue} is too long")
    public String secretNumber;

    @Size(min = 20)
    public String password;

    public List<@Valid Line> orderLines = List.of();

    @Valid public Means means;
  }

  /** How an order is paid. */
  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
  @JsonSubTypes(@JsonSubTypes.Type(value = Card.class, name = "card"))
  public interface Means {}

  /** The only way. */
  public static class Card implements Means {
    @NotBlank public String holderName;
  }

  /** Parameters in a bean. */
  public static class Paging {
    @QueryParam("page-size")
    @DefaultValue("1")
    @Min(1)
    public int pageSize;
  }

  /** No body can be read as this. */
  public interface Abstract {
    String name();
  }

  /** Only the application makes one. */
  public static class Stored {
    @NotNull public String column;
  }

  private static final jakarta.validation.Validator VALIDATOR =
      Validation.buildDefaultValidatorFactory().getValidator();

  @HeaderParam("Tenant")
  @Size(max = 3)
  public String tenantId;

  @POST
  @Consumes("application/json")
  public Order place(@Valid Order order) {
    return order;
  }

  @POST
  @Path("lines")
  @Consumes("application/json")
  public String lines(@Valid List<Line> lines) {
    return "[]";
  }

  @POST
  @Path("text")
  @Consumes("text/x-order")
  public String placeAsText(@Valid Order order) {
    return "[]";
  }

  @POST
  @Path("checked")
  public String checked(Order order) {
    throw new ConstraintViolationException(VALIDATOR.validate(order));
  }

  @POST
  @Path("abstract")
  public String unreadable(Abstract body) {
    return body.name();
  }

  @Override
  public String search(String text, Paging paging) {
    return "[]";
  }

  @POST
  @Path("tags")
  @Consumes("application/json")
  public String tags(@NotNull List<@NotBlank String> tags) {
    return "[]";
  }

  @GET
  @Path("page/{number}")
  public String page(
      @PathParam("number") long number,
      @QueryParam("n") int count,
      @QueryParam("id") @NotNull List<@Min(1) Integer> ids,
      @QueryParam("day") DayOfWeek day,
      @MatrixParam("shop") UUID shop,
      @HeaderParam("Limit") Double limit,
      @CookieParam("seen") int seen) {
    return "[]";
  }

  @POST
  @Path("form")
  public String form(@FormParam("n") int count) {
    return "[]";
  }

  @GET
  @Path("missing")
  @NotNull
  public String missing() {
    return null;
  }

  @GET
  @Path("stored")
  public String stored() {
    throw new ConstraintViolationException(VALIDATOR.validate(new Stored()));
  }

  @GET
  @Path("cached")
  public String cached() throws IOException {
    return new ObjectMapper().readTree("{broken").toString();
  }
}
