library(testthat)
library(hazmeta)

test_check("hazmeta")
