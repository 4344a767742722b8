# Tests in the manner of deal.II: ctest builds and runs NAME.cc, and compares
# what it writes with NAME.output.
set(TEST_LIBRARIES pentaflow)
deal_ii_pickup_tests()

get_property(tests DIRECTORY PROPERTY TESTS)
set_tests_properties(${tests} PROPERTIES RESOURCE_LOCK build_folder
                     ENVIRONMENT "${PENTAFLOW_TEST_ENVIRONMENT}")
