package com.example.inventory;

import org.springframework.data.repository.CrudRepository;

interface Stocks extends CrudRepository<Stock, String> {}
