# test_core.py builds and runs `core_tests`, and scripts/races does the same for `races`.
find_package(doctest CONFIG QUIET)
if(NOT doctest_FOUND)
  return()
endif()

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}")

# The files of a program make one lightly optimised unit, which is quickest to build and run.
function(add_test_program name)
  add_executable(${name} main.cpp cohorts.cpp ${ARGN})
  target_link_libraries(${name} PRIVATE curriculum doctest::doctest)
  target_compile_definitions(${name} PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
  if(NOT MSVC)
    target_compile_options(${name} PRIVATE -Og)
  endif()
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endfunction()

file(GLOB tests CONFIGURE_DEPENDS test_*.cpp)
add_test_program(core_tests brute_force.cpp ${tests})

if(COURSESWARM_SANITIZE_THREADS)
  set(cpp "${PROJECT_SOURCE_DIR}/cpp")
  add_test_program(races races.cpp ${cpp}/cec2013/function.cpp ${cpp}/vector/level.cpp)
  target_link_libraries(races PRIVATE kernels_baseline)
  target_compile_options(support INTERFACE -include "${CMAKE_CURRENT_SOURCE_DIR}/with_tasks.hpp"
    -Wno-sign-compare)  # clang warns of the code that it makes for a loop of tasks
endif()
