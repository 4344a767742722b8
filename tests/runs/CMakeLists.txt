# Whole runs of the program, checked in Python. The files validate_*.py take
# minutes, and carry the label `validation`.

# The first python3 on the path may not see the system's packages.
find_program(PYTHON_ON_PATH python3)
foreach(candidate ${PYTHON_ON_PATH} /usr/bin/python3)
  if(NOT PENTAFLOW_PYTHON)
    execute_process(COMMAND ${candidate} -c "import numpy"
                    RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
    if(status EQUAL 0)
      set(PENTAFLOW_PYTHON ${candidate} CACHE FILEPATH "A Python with numpy" FORCE)
    endif()
  endif()
endforeach()
if(NOT PENTAFLOW_PYTHON)
  message(FATAL_ERROR "The tests need a python3 with numpy. Install it, name "
                      "it in PENTAFLOW_PYTHON, or turn PENTAFLOW_TESTS off.")
endif()

add_library(faulty_disk MODULE faulty_disk.cc)
target_compile_features(faulty_disk PRIVATE cxx_std_20)

add_executable(gas_states gas_states.cc)
target_link_libraries(gas_states PRIVATE pentaflow)

set(environment ${PENTAFLOW_TEST_ENVIRONMENT} PYTHONDONTWRITEBYTECODE=1
    PENTAFLOW=$<TARGET_FILE:program> PENTAFLOW_MPIEXEC=${MPIEXEC_EXECUTABLE})

# A first run knows no times. These start first, so that no core waits at the end.
set(longest turbulence paths free_bodies orders hidden_pressure tutorials shocks gases)
list(TRANSFORM longest PREPEND runs/)

function(pentaflow_add_runs prefix category timeout)
  file(GLOB scripts CONFIGURE_DEPENDS ${prefix}_*.py)
  foreach(script ${scripts})
    get_filename_component(module ${script} NAME_WE)
    string(REGEX REPLACE "^${prefix}_" "${category}/" name ${module})
    add_test(NAME ${name} COMMAND ${PENTAFLOW_PYTHON} -m unittest -v ${module}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES LABELS ${category}
                         TIMEOUT ${timeout} ENVIRONMENT "${environment}")
    if(name IN_LIST longest)
      set_tests_properties(${name} PROPERTIES COST 100)
    endif()
  endforeach()
endfunction()

pentaflow_add_runs(test runs 900)
pentaflow_add_runs(validate validation 7200)
