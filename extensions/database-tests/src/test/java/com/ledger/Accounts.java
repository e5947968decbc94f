package com.ledger;

import java.util.List;
import org.springframework.data.domain.Pageable;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;

interface Accounts extends JpaRepository<Account, Long> {
  @Query("select a from Account a where a.balance >= 0")
  List<Account> inCredit(Pageable page);
}
