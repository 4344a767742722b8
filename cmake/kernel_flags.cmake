# Sets PENTAFLOW_KERNEL_FLAGS, for the units that assemble. Their small arrays
# of vector registers must be unrolled and kept apart, and never be copied or
# cleared by a library call or in narrow pieces. That gains a third.

include(CheckCXXCompilerFlag)

set(PENTAFLOW_KERNEL_FLAGS)
if(CMAKE_BUILD_TYPE STREQUAL "Release")
  set(PENTAFLOW_KERNEL_FLAGS -O3 -fno-trapping-math)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    list(APPEND PENTAFLOW_KERNEL_FLAGS -fno-tree-loop-distribute-patterns
         --param=sra-max-scalarization-size-Ospeed=65536
         --param=max-completely-peeled-insns=20000)
  endif()

  set(wide_moves -mprefer-vector-width=512
      -mmemset-strategy=vector_loop:-1:align
      -mmemcpy-strategy=vector_loop:-1:align)
  list(JOIN wide_moves " " words)
  check_cxx_compiler_flag("${words}" PENTAFLOW_HAS_WIDE_MOVES)
  if(PENTAFLOW_HAS_WIDE_MOVES)
    list(APPEND PENTAFLOW_KERNEL_FLAGS ${wide_moves})
  endif()
endif()
