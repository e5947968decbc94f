package com.ledger;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Version;
import jakarta.validation.constraints.Email;

@Entity
public class Account {
  @Id long id;

  @Column(unique = true, nullable = false)
  @Email
  String email;

  int balance;
  @Version Integer version;

  protected Account() {}

  Account(long id, String email) {
    this.id = id;
    this.email = email;
  }
}
