# Tests in the manner of deal.II. ctest runs NAME.cc, or print_results on
# NAME.prm, and compares what that writes with NAME.output.

# A new test configures again, and changed input runs again.
file(GLOB outputs CONFIGURE_DEPENDS *.output)
file(GLOB_RECURSE inputs CONFIGURE_DEPENDS *.prm)

add_executable(print_results print_results.cc)
target_link_libraries(print_results PRIVATE pentaflow)
set_target_properties(print_results PROPERTIES LINK_DEPENDS "${inputs}")

set(TEST_TARGET print_results)
set(TEST_LIBRARIES pentaflow)
deal_ii_pickup_tests()

# They run one at a time, and so must not be left for the end.
get_property(tests DIRECTORY PROPERTY TESTS)
set_tests_properties(${tests} PROPERTIES RESOURCE_LOCK build_folder COST 100
                     ENVIRONMENT "${PENTAFLOW_TEST_ENVIRONMENT}")
