# The MIXD and MFEM readers and the checks of a mesh, built anew with the address
# and undefined-behaviour sanitizers. They need neither deal.II nor MPI.
set(sources crossed_diagonals element_mesh find_boundary geometry grid mfem mixd
            read_whole_file size_limit splitting validation)
list(TRANSFORM sources REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/source/mesh/\\1.cc")
add_executable(test_sanitized mutated_meshes.cc ${sources}
               ${PROJECT_SOURCE_DIR}/source/base/point.cc
               ${PROJECT_SOURCE_DIR}/source/base/encoding.cc
               ${PROJECT_SOURCE_DIR}/source/base/text.cc)
target_include_directories(test_sanitized PRIVATE
  ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/source)

set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
target_compile_options(test_sanitized PRIVATE -O0 ${sanitizers})
target_compile_definitions(test_sanitized PRIVATE _GLIBCXX_ASSERTIONS)
target_link_options(test_sanitized PRIVATE ${sanitizers})
target_link_libraries(test_sanitized PRIVATE Boost::boost GTest::gtest_main)

add_test(NAME sanitized/mutated_meshes COMMAND test_sanitized)
set_tests_properties(sanitized/mutated_meshes PROPERTIES TIMEOUT 300)
