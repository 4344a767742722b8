find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
list(FILTER sources EXCLUDE REGEX "operation_count.cc$")
add_executable(benchmarks operation_count.cc)
pentaflow_add_sources(benchmarks ${PROJECT_SOURCE_DIR}/tests ${sources})
set_target_properties(benchmarks PROPERTIES OUTPUT_NAME pentaflow_benchmarks)
deal_ii_setup_target(benchmarks)
target_link_libraries(benchmarks benchmark::benchmark pentaflow)
target_include_directories(benchmarks PRIVATE ${PROJECT_SOURCE_DIR}/source)

# It runs once, and optimising it takes far longer than that.
set_source_files_properties(operation_count.cc PROPERTIES COMPILE_OPTIONS "-O0;-U_FORTIFY_SOURCE")
