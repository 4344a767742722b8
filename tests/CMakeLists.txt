find_package(GTest REQUIRED)

# Lets Open MPI start quickly, as root, and with more ranks than cores.
set(PENTAFLOW_TEST_ENVIRONMENT
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_pml=ob1
    OMPI_MCA_btl=self,vader
    OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_hwloc_base_binding_policy=none
    PENTAFLOW_SHARED=${PROJECT_SOURCE_DIR}/../shared)

# The unit tests have a debug build of their own, with our assertions and those
# of the standard library and deal.II. Symbols would double its time.
set(checked_deal_ii RELEASE)
if("DEBUG" IN_LIST DEAL_II_BUILD_TYPES)
  set(checked_deal_ii DEBUG)
endif()
if(NOT CMAKE_BUILD_TYPE MATCHES Debug)
  set(DEAL_II_CXX_FLAGS_DEBUG -O0)
endif()

function(pentaflow_check target)
  set_target_properties(${target} PROPERTIES PENTAFLOW_CHECKED ON)
  target_compile_options(${target} PRIVATE -UNDEBUG -U_FORTIFY_SOURCE -D_GLIBCXX_ASSERTIONS)
endfunction()

foreach(part ${PENTAFLOW_PARTS})
  if(NOT part STREQUAL "cli")
    pentaflow_add_objects(checked_${part} ${part} ${checked_deal_ii})
    pentaflow_check(checked_${part})
  endif()
endforeach()

add_library(unit_main OBJECT unit_main.cc)
deal_ii_setup_target(unit_main ${checked_deal_ii})
pentaflow_check(unit_main)
target_link_libraries(unit_main pentaflow_settings GTest::gtest)

# The GoogleTest program of tests/PART. It links that part and those named
# after it. Suites called Parallel* run on three ranks as well.
function(pentaflow_add_units part)
  file(GLOB sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/${part}/*.cc)
  add_executable(test_${part} ${sources})
  deal_ii_setup_target(test_${part} ${checked_deal_ii})
  pentaflow_check(test_${part})
  target_include_directories(test_${part} PRIVATE . ${PROJECT_SOURCE_DIR}/source)
  list(TRANSFORM ARGN PREPEND checked_)
  target_link_libraries(test_${part} unit_main checked_${part} ${ARGN})
  add_test(NAME units/${part} COMMAND test_${part})
  add_test(NAME units/${part}.mpirun=3 COMMAND ${MPIEXEC_EXECUTABLE} -np 3
           $<TARGET_FILE:test_${part}> --gtest_filter=Parallel*:*/Parallel*)
  set_tests_properties(units/${part} units/${part}.mpirun=3 PROPERTIES
                       TIMEOUT 600 ENVIRONMENT "${PENTAFLOW_TEST_ENVIRONMENT}")
endfunction()

set(slab_parts slab body mesh physics geometry base)
set(solver_parts solver turbulence boundary linear element ${slab_parts})

pentaflow_add_units(base)
pentaflow_add_units(geometry base)
pentaflow_add_units(physics base)
pentaflow_add_units(element physics base)
pentaflow_add_units(mesh geometry base)
pentaflow_add_units(body geometry base)
pentaflow_add_units(${slab_parts})
pentaflow_add_units(space ${slab_parts})
pentaflow_add_units(linear base)
pentaflow_add_units(boundary physics base)
pentaflow_add_units(${solver_parts})
pentaflow_add_units(postprocess space boundary ${slab_parts})
pentaflow_add_units(output adaptation postprocess space ${solver_parts})
pentaflow_add_units(simulation cases restart output adaptation postprocess space
                    ${solver_parts})

add_subdirectory(runs)
add_subdirectory(output_comparisons)
add_subdirectory(sanitized)
add_subdirectory(fuzz)
