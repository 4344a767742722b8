find_package(GTest REQUIRED)

# Lets Open MPI start quickly, as root, and with more ranks than cores.
set(PENTAFLOW_TEST_ENVIRONMENT
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_pml=ob1
    OMPI_MCA_btl=self,vader OMPI_MCA_ess_singleton_isolated=1
    OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_hwloc_base_binding_policy=none
    PENTAFLOW_SHARED=${PROJECT_SOURCE_DIR}/../shared)

add_library(unit_main OBJECT unit_main.cc)
deal_ii_setup_target(unit_main)
target_link_libraries(unit_main pentaflow_settings GTest::gtest)

# The GoogleTest program of tests/PART. It links that part and those named
# after it. Suites called Parallel* run on three ranks as well.
function(pentaflow_add_units part)
  file(GLOB sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/${part}/*.cc)
  add_executable(test_${part} ${sources})
  deal_ii_setup_target(test_${part})
  target_compile_options(test_${part} PRIVATE -O1)
  list(TRANSFORM ARGN PREPEND part_)
  target_link_libraries(test_${part} unit_main part_${part} ${ARGN})
  add_test(NAME units/${part} COMMAND test_${part})
  add_test(NAME units/${part}.mpirun=3 COMMAND ${MPIEXEC_EXECUTABLE} -np 3
           $<TARGET_FILE:test_${part}> --gtest_filter=Parallel*:*/Parallel*)
  set_tests_properties(units/${part} units/${part}.mpirun=3 PROPERTIES
                       TIMEOUT 300 ENVIRONMENT "${PENTAFLOW_TEST_ENVIRONMENT}")
endfunction()

pentaflow_add_units(base)
pentaflow_add_units(element physics base)

pentaflow_add_units(mesh base)
pentaflow_add_units(body base)
pentaflow_add_units(slab body mesh base)
pentaflow_add_units(linear base)
pentaflow_add_units(simulation base physics element mesh body slab linear boundary
                    solver output cases)

add_subdirectory(runs)
add_subdirectory(output_comparisons)
add_subdirectory(sanitized)
add_subdirectory(fuzz)
