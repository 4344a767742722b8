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

  # Each as far as the compiler knows it. Without the last two, GCC copies AVX2
  # registers in halves, and the next load of the whole stalls.
  foreach(flag -mprefer-vector-width=512 -mmemset-strategy=vector_loop:-1:align
          -mmemcpy-strategy=vector_loop:-1:align -mmove-max=512 -mstore-max=512)
    string(MAKE_C_IDENTIFIER "PENTAFLOW_HAS${flag}" known)
    check_cxx_compiler_flag(${flag} ${known})
    if(${known})
      list(APPEND PENTAFLOW_KERNEL_FLAGS ${flag})
    endif()
  endforeach()
endif()
