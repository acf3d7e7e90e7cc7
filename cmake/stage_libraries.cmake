# Turns Cargo's libraries in BUILT into the ones that are installed, in STAGED.

function(run)
  execute_process(COMMAND ${ARGN} WORKING_DIRECTORY "${STAGED}"
                  RESULT_VARIABLE status OUTPUT_VARIABLE output ERROR_VARIABLE errors)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "${ARGN} failed: ${status}\n${errors}")
  endif()
  set(output "${output}" PARENT_SCOPE)
endfunction()

file(MAKE_DIRECTORY "${STAGED}")
run("${CMAKE_COMMAND}" -E copy_if_different "${BUILT}/libmeshferry.so" libmeshferry.so.1)
file(CREATE_LINK libmeshferry.so.1 "${STAGED}/libmeshferry.so" SYMBOLIC)

# Cargo's archive exposes all of Rust's runtime and its own copies of libm functions, which would replace the
# host's and collide with other Rust archives. So it is linked into one object in which only mfy_* is global.
run("${NM}" --dynamic --defined-only libmeshferry.so.1)
string(REGEX MATCHALL "mfy_[a-z0-9_]+" exports "${output}")
list(TRANSFORM exports PREPEND "--undefined=")
run("${LINKER}" -r --gc-sections --force-group-allocation ${exports} "${BUILT}/libmeshferry.a" -o meshferry.o)
run("${OBJCOPY}" --wildcard "--keep-global-symbol=mfy_*" --strip-unneeded
    --remove-section=.llvmbc --remove-section=.llvmcmd meshferry.o)
file(REMOVE "${STAGED}/new.a")
run("${AR}" rcsD new.a meshferry.o)
run("${CMAKE_COMMAND}" -E copy_if_different new.a libmeshferry.a)
file(REMOVE "${STAGED}/new.a" "${STAGED}/meshferry.o")
