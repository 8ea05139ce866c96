library(testthat)
library(fidhost)

test_check("fidhost")
