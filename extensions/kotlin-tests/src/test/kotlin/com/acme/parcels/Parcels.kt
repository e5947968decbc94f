package com.acme.parcels

import com.fasterxml.jackson.annotation.JsonProperty
import com.fasterxml.jackson.annotation.JsonSubTypes
import com.fasterxml.jackson.annotation.JsonTypeInfo
import jakarta.validation.Valid
import jakarta.validation.constraints.NotBlank
import org.springframework.boot.autoconfigure.EnableAutoConfiguration
import org.springframework.web.bind.annotation.BindParam
import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.PostMapping
import org.springframework.web.bind.annotation.RequestBody
import org.springframework.web.bind.annotation.RequestParam
import org.springframework.web.bind.annotation.RestController

data class Search(val town: String, val page: Int = 1, val near: Place? = null) {
    init {
        if (town == "Atlantis") throw NullPointerException("com.acme.parcels has no such town")
    }
}

data class Place(val street: String?, @BindParam("zip-code") val zip: String)

data class Paging(val size: Int)

data class Parcel(
    @JsonProperty("sent_to") val to: Address,
    val weight: Int = 1,
    @field:Valid val means: Means? = null,
)

data class Address(val town: String) {
    init {
        require(town != "Atlantis") { "com.acme.parcels has no such town" }
    }
}

@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes(JsonSubTypes.Type(Card::class, name = "card"))
sealed interface Means

data class Card(@JsonProperty("holder_name") @field:NotBlank val holderName: String) : Means

@EnableAutoConfiguration
@RestController
class Parcels {
    @GetMapping("/search") fun search(search: Search) = search.town

    @GetMapping("/paging") fun paging(paging: Paging) = paging.size

    @GetMapping("/town") fun town(@RequestParam town: String) = town

    @PostMapping("/parcels") fun send(@RequestBody @Valid parcel: Parcel) = parcel.weight
}
