# A test that passes if what the shell command prints matches the pattern.
function(expect_output name pattern command)
  add_test(NAME ${name} COMMAND sh -c "${command}")
  set_tests_properties(${name} PROPERTIES PASS_REGULAR_EXPRESSION "${pattern}" TIMEOUT 120)
endfunction()
