# Each folder of source/ is an object library, so that its unit tests link
# without the parts after it. Together they make the one shared library.

include(cmake/units.cmake)

set(PENTAFLOW_PARTS)
set(PENTAFLOW_LIBRARIES Boost::program_options Eigen3::Eigen ZLIB::ZLIB
    nlohmann_json::nlohmann_json ${GMSH_LIBRARY} ${MUPARSER_LIBRARY}
    ${BOOST_LOCALE_LIBRARY} ${PENTAFLOW_OPTIONAL_LIBRARIES})

# Further arguments go to deal_ii_setup_target().
function(pentaflow_add_objects target part)
  pentaflow_find_units(${part} units)
  add_library(${target} OBJECT ${units})
  deal_ii_setup_target(${target} ${ARGN})
  # Without keywords, as deal.II links from 9.5 on.
  target_link_libraries(${target} pentaflow_settings ${PENTAFLOW_LIBRARIES})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/source)
  # GCC takes each file of a unit for a header.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()

macro(pentaflow_add_part part)
  pentaflow_add_objects(part_${part} ${part})
  target_compile_options(part_${part} PRIVATE
    -Wshadow $<$<BOOL:${PENTAFLOW_WERROR}>:-Werror>)
  list(APPEND PENTAFLOW_PARTS ${part})
endmacro()

macro(pentaflow_add_library)
  include(cmake/kernel_flags.cmake)
  set_source_files_properties(${PENTAFLOW_KERNELS}
    PROPERTIES COMPILE_OPTIONS "${PENTAFLOW_KERNEL_FLAGS}")
  file(GLOB gas_tables ${PROJECT_SOURCE_DIR}/source/physics/tables/*.gas)
  set_source_files_properties(${PROJECT_BINARY_DIR}/units/physics_tables.cc
    source/physics/tables/shipped.cc PROPERTIES OBJECT_DEPENDS "${gas_tables}")
  target_compile_options(part_linear PRIVATE $<$<CONFIG:Release>:-O3>)
  target_compile_definitions(part_cli PRIVATE PENTAFLOW_VERSION="${PROJECT_VERSION}")

  add_library(pentaflow SHARED)
  deal_ii_setup_target(pentaflow)
  target_link_libraries(pentaflow pentaflow_settings ${PENTAFLOW_LIBRARIES})
  foreach(part ${PENTAFLOW_PARTS})
    target_sources(pentaflow PRIVATE $<TARGET_OBJECTS:part_${part}>)
  endforeach()
endmacro()
