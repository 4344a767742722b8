# contrib/fuzz.sh builds the harnesses, and the examples for users have projects
# of their own. This target only shows them to the linter and to editors.
file(GLOB sources CONFIGURE_DEPENDS *.cc ${PROJECT_SOURCE_DIR}/contrib/*/*.cc)
add_library(built_elsewhere OBJECT EXCLUDE_FROM_ALL ${sources})
target_include_directories(built_elsewhere PRIVATE ${PROJECT_SOURCE_DIR}/source)
deal_ii_setup_target(built_elsewhere)
target_link_libraries(built_elsewhere pentaflow_settings)
